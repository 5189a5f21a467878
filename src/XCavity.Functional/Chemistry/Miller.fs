namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// Miller indices beside a name. A crystal's orientation does not change its refractive index, so they are dropped.
module internal Miller =
    /// Three or four indices in any brackets. A minus or a bar makes one negative.
    [<Literal>]
    let private Indices = @"[(\[<{⟨] ?(?:[-¯]?[0-9][\u0304\u0305]?[ ,]{0,2}){3,4}[)\]>}⟩]"

    /// A or B behind the indices names a polar face, as in GaAs(111)B.
    let private beside: Lazy<Regex> = lazy (Regex $"^{Indices}[ -]?(?=.)|(?<=.)[ _-]?{Indices}[AB]?$")

    let private roles: string list = [ " substrate"; " wafer"; " (substrate)" ]

    /// Si for Si(100), Si <111>, (001) Si and Si(1 -1 0) wafer. Sb[121] is an isotope, and stays.
    let strip (given: string) : string =
        let name =
            match roles |> List.tryFind (fun role -> given.EndsWith(role, StringComparison.OrdinalIgnoreCase)) with
            | Some role -> given.Substring(0, given.Length - role.Length)
            | None -> given

        if name.IndexOfAny [| '('; '['; '<'; '{'; '⟨' |] < 0 then name
        elif name.EndsWith ']' && (attempt (fun () -> Formula.parse name)).IsOk then name
        else beside.Value.Replace(name, "")
