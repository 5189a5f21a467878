namespace XCavity.Functional

open System
open System.Collections.Generic
open System.Runtime.InteropServices

/// A chemical element with its natural isotope mix.
type internal Element =
    {
        Number: int
        Symbol: string
        /// g/mol.
        MolarMass: float
        /// g/cm³.
        Density: float
    }

/// The tables that are embedded in this assembly.
module internal Embedded =
    let bytes (name: string) : byte[] =
        use stream = typeof<Element>.Assembly.GetManifestResourceStream name |> nonNull
        let content = Array.zeroCreate (int stream.Length)
        stream.ReadExactly(content, 0, content.Length)
        content

    /// The cells of each row below the comments and the header.
    let rows (name: string) : string[][] =
        Text.Encoding.UTF8.GetString(bytes name).Split([| '\r'; '\n' |], StringSplitOptions.RemoveEmptyEntries)
        |> Array.filter (fun line -> line[0] <> '#')
        |> Array.tail
        |> Array.map (fun line -> line.Split ',')

module internal Elements =
    let private all: Lazy<Dictionary<string, Element>> =
        lazy
            (let elements = Dictionary()
             elements["D"] <- { Number = 1; Symbol = "D"; MolarMass = 2.0141; Density = 1.8e-4 }

             for i, row in Array.indexed (Embedded.rows "elements.csv") do
                 elements[row[0]] <-
                     { Number = i + 1; Symbol = row[0]; MolarMass = float row[1]; Density = float row[2] }

             elements)

    /// Z = 1 to 92, and D, which scatters as hydrogen and weighs as deuterium.
    let tryFind (symbol: string) : Element option =
        match all.Value.TryGetValue symbol with
        | true, element -> Some element
        | _ -> None

    /// The layout is described in scripts/MakeOpticalTable.fsx.
    let private chantler: Lazy<byte[]> = lazy (Embedded.bytes "chantler.bin")

    /// Z + f₁, and the total attenuation in cm²/g, at an energy in keV.
    /// Between rows f₁ is linear in log E, and the attenuation is a power law; a spline would ring at the edges.
    let scattering (element: Element) (energy: float) : struct (float * float) =
        let table = ReadOnlySpan chantler.Value
        let offsets = MemoryMarshal.Cast<byte, int>(table.Slice(0, 93 * 4))
        let rows = MemoryMarshal.Cast<byte, float32>(table.Slice(93 * 4))
        let mutable low = offsets[element.Number - 1]
        let mutable high = offsets[element.Number] - 1

        while high - low > 1 do
            let middle = (low + high) / 2
            if float rows[3 * middle] <= energy then low <- middle else high <- middle

        let e0, f0, mu0 = float rows[3 * low], float rows[3 * low + 1], float rows[3 * low + 2]
        let e1, f1, mu1 = float rows[3 * high], float rows[3 * high + 1], float rows[3 * high + 2]
        let x = log (energy / e0) / log (e1 / e0)
        struct (float element.Number + f0 + x * (f1 - f0), mu0 * (mu1 / mu0) ** x)
