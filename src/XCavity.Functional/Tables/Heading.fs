namespace XCavity.Functional

open System

/// What a column holds: in a result, or in a measured file as far as its format says. More roles may come.
type ColumnRole =
    /// Nothing is said.
    | Other = 0
    /// The scanned quantity, of which its title says the rest.
    | Axis = 1
    /// The scanned grazing angle θ, whatever its title.
    | Theta = 2
    /// The scanned scattering angle 2θ, whatever its title.
    | TwoTheta = 3
    /// The signal, which may be counts or not.
    | Signal = 4
    /// One of several counters, which is the signal by a convention only.
    | Detector = 5
    /// Counts as the detector saw them; with the unit "cps", over the counting time.
    | Counts = 6
    /// The same, multiplied by the attenuation factor.
    | CorrectedCounts = 7
    /// The standard error of the signal.
    | Error = 8
    /// The standard deviation of a Gaussian spread of the axis at each point, in the column's unit or else the axis's.
    | Resolution = 9
    /// The counting time of each point, in s.
    | Seconds = 10
    /// The factor by which an absorber weakened the beam at each point.
    | Attenuation = 11
    /// Row numbers.
    | Index = 12
    /// The real or the imaginary part of an amplitude. Unpolarized light has none.
    | Amplitude = 13

/// What a column is: its name, its unit, its label and its role.
[<Sealed>]
type Heading internal (name: string, unitName: string, role: ColumnRole, label: Lazy<string>) =
    /// The name in a header, as angle_mrad.
    member _.Name: string = name

    /// The unit, or "" for a pure number. "gamma" is the natural linewidth.
    member _.Unit: string = unitName

    /// Whether it is an axis, a signal, an amplitude or something else.
    member _.Role: ColumnRole = role

    /// The words and the symbol for a figure, as "Angle θ".
    member _.Label: string = label.Value

    /// For an axis, the option that gives it, as "angle"; else "".
    member val Option: string = "" with get, internal set

    /// The name without the numbers of its levels, as "shift" for shift_1_2 and "drive_re" for drive_1_re.
    member val Quantity: string = name with get, internal set

    /// The levels that it belongs to, counted from 1.
    member val Levels: int list = [] with get, internal set

/// The heading of every column that a result can have. Each is declared here, and nowhere else.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Heading =
    let private axis (option: string) (unitName: string) (label: string) : Heading =
        Heading($"{option}_{unitName}", unitName, ColumnRole.Axis, lazy label, Option = option)

    let private signal (name: string) (unitName: string) (label: string) : Heading =
        Heading(name, unitName, ColumnRole.Signal, lazy label)

    let private other (name: string) (unitName: string) (label: string) : Heading =
        Heading(name, unitName, ColumnRole.Other, lazy label)

    let private amplitude (name: string) : Heading = Heading(name, "", ColumnRole.Amplitude, lazy name)

    /// A quantity of one level, or of a pair of levels. Its label is made from the levels as a subscript.
    let private ofLevels (quantity: string) (unitName: string) (label: string -> string) (levels: int list) : Heading =
        let numbers = List.map string levels
        let subscript () =
            String.Join((if List.max levels > 9 then "," else ""), numbers)
            |> String.map (fun digit -> if digit = ',' then digit else char (int digit - int '0' + int '₀'))
        let name = String.Join('_', quantity :: numbers)
        Heading(name, unitName, ColumnRole.Other, lazy (label (subscript ())), Quantity = quantity, Levels = levels)

    /// The heading of a column of which only the name and the unit are known, such as a parameter's.
    let plain (name: string) (unitName: string) : Heading = other name unitName name

    let private part (suffix: string) (symbol: string) (whole: Heading) : Heading =
        let label = lazy (symbol + " " + (Array.last (whole.Label.Split ' ')).Trim '|')
        Heading(
            whole.Name + suffix,
            whole.Unit,
            whole.Role,
            label,
            Quantity = whole.Quantity + suffix,
            Levels = whole.Levels
        )

    let internal real (whole: Heading) : Heading = part "_re" "Re" whole
    let internal imaginary (whole: Heading) : Heading = part "_im" "Im" whole

    let internal angle: Heading = axis "angle" "mrad" "Angle θ"
    let internal detuning: Heading = axis "detuning" "gamma" "Detuning Δ"
    let internal doppler: Heading = axis "doppler" "gamma" "Doppler shift of the reference D"
    let internal time: Heading = axis "time" "ns" "Time t"
    let internal depth: Heading = axis "depth" "nm" "Depth z"
    let internal energy: Heading = axis "energy" "keV" "Photon energy E"

    /// The axes that options give.
    let axes: Heading list = [ angle; detuning; doppler; time; depth; energy ]

    let internal reflectance: Heading = signal "R" "" "Reflectance R"
    let internal transmittance: Heading = signal "T" "" "Transmittance T"
    let internal absorbance: Heading = signal "A" "" "Absorbed share A"
    let internal phase: Heading = signal "phase_rad" "rad" "Phase"
    let internal groupDelay: Heading = signal "group_delay_ns" "ns" "Group delay"
    let internal fieldIntensity: Heading = signal "intensity" "" "Intensity |E|²"
    let internal delayedIntensity: Heading = signal "intensity" "" "Delayed intensity"
    let internal emittedIntensity: Heading = signal "intensity" "" "Emitted intensity"
    let internal delayedCounts: Heading = signal "counts" "" "Delayed counts"

    let internal reflection: Heading = amplitude "r"
    let internal transmission: Heading = amplitude "t"
    let internal field: Heading = amplitude "E"
    let internal background: Heading = amplitude "S_bg"
    let internal inputOutput: Heading = amplitude "S_io"
    let internal emptyReflection: Heading = amplitude "r0"

    let internal index: Heading = other "index" "" "Number"
    let internal emptyReflectance: Heading = other "R0" "" "Empty cavity R₀"
    let internal poleShift: Heading = other "shift_gamma" "gamma" "Shift"
    let internal poleWidth: Heading = other "width_gamma" "gamma" "Width"
    let internal poleResidue: Heading = plain "residue" "gamma"
    let internal modeWidth: Heading = other "width_mrad" "mrad" "Width"
    let internal modeResidue: Heading = plain "residue" "mrad"
    let internal quality: Heading = plain "quality" ""
    let internal propagationLength: Heading = other "length_um" "um" "Propagation length"
    let internal outcoupling: Heading = plain "outcoupling" ""
    let internal coupling: Heading = plain "coupling" ""
    let internal correlation: Heading = other "g2" "" "g²(0)"

    let internal shift (i: int) (j: int) : Heading =
        ofLevels "shift" "gamma" ((+) (if i = j then "Shift Δ" else "Coupling Δ")) [ i; j ]

    let internal decay (i: int) (j: int) : Heading =
        ofLevels "decay" "gamma" ((+) (if i = j then "Decay rate Γ" else "Cross decay Γ")) [ i; j ]

    let internal lambShift (i: int) : Heading = ofLevels "lamb_shift" "gamma" ((+) "Lamb shift δ") [ i ]

    let internal drive (i: int) : Heading =
        ofLevels "drive" "gamma^0.5" (fun level -> $"Drive |Ω{level}|") [ i ]
    let internal readout (i: int) : Heading =
        ofLevels "readout" "gamma^0.5" (fun _ -> $"Readout of level {i}") [ i ]
    let internal excitation (i: int) : Heading =
        ofLevels "excitation" "" (fun _ -> $"Excited share of level {i}") [ i ]
    let internal coherence (i: int) : Heading = ofLevels "coherence" "" (fun _ -> $"coherence_{i}") [ i ]

    /// What the modes up to a row leave over of a quantity.
    let internal rest (whole: Heading) : Heading = plain ("rest_" + whole.Name) whole.Unit

    /// The declared heading of this name in the tables of a command, or else a plain one. A file keeps only the names
    /// of its columns, so this is how a table that is loaded gets the rest back.
    let find (command: string) (name: string) : Heading =
        let levels =
            name.Split '_'
            |> Array.choose (fun part ->
                match UInt16.TryParse part with
                | true, level -> Some(int level)
                | _ -> None)
        [ match command with
          | "field" -> fieldIntensity
          | "time" -> delayedIntensity
          | "excite" -> emittedIntensity
          | "modes" -> modeResidue
          | "data" -> signal "counts" "" "counts"
          | _ -> ()
          yield!
              axes
              @ [ reflectance; transmittance; absorbance; phase; groupDelay; signal "intensity" "" "Intensity" ]
          yield! [ delayedCounts; reflection; transmission; field; background; inputOutput; emptyReflection; index ]
          yield! [ emptyReflectance; poleShift; poleWidth; poleResidue; modeWidth; propagationLength; correlation ]
          yield! [ other "delta" "" "Dispersion δ"; other "beta" "" "Absorption β" ]
          match levels with
          | [| i |] -> yield! [ drive i; readout i; lambShift i; excitation i; coherence i ]
          | [| i; j |] -> yield! [ shift i j; decay i j; rest (shift i j); rest (decay i j) ]
          | _ -> () ]
        |> List.collect (fun whole -> [ whole; real whole; imaginary whole ])
        |> List.tryFind (fun known -> known.Name = name)
        |> Option.defaultWith (fun () -> plain name "")
