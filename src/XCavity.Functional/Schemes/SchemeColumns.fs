namespace XCavity.Functional

/// A level scheme as one row of named numbers, for `scheme`, `design` and `sweep`. Levels count from 1 in the names.
module internal SchemeColumns =
    /// Calls `cell` with the heading and the value of each column. A heading is made only if it is asked for.
    let inline private visit
        (polarization: Polarization)
        (scheme: LevelScheme)
        ([<InlineIfLambda>] cell: (unit -> Heading) -> float -> unit)
        : unit =
        let drive, isPolarized = LevelScheme.drive polarization scheme, LevelScheme.isPolarized scheme
        cell (fun () -> Heading.angle) (float scheme.AngleInMrad)
        cell (fun () -> Heading.emptyReflectance) (abs2 scheme.R0)
        cell (fun () -> Heading.real Heading.emptyReflection) scheme.R0.Real
        cell (fun () -> Heading.imaginary Heading.emptyReflection) scheme.R0.Imaginary

        for i in 1 .. drive.Length do
            for j in 1 .. drive.Length do
                let shift = LevelScheme.shiftAt scheme (i - 1) (j - 1)
                let decay = LevelScheme.decayAt scheme (i - 1) (j - 1)
                cell (fun () -> Heading.shift i j) shift.Real
                cell (fun () -> Heading.decay i j) decay.Real

                if isPolarized then
                    cell (fun () -> Heading.imaginary (Heading.shift i j)) shift.Imaginary
                    cell (fun () -> Heading.imaginary (Heading.decay i j)) decay.Imaginary

            cell (fun () -> Heading.real (Heading.drive i)) drive[i - 1].Real
            cell (fun () -> Heading.imaginary (Heading.drive i)) drive[i - 1].Imaginary

        // The diagonal of split lines holds where each lies without the cavity too.
        if isPolarized || (Array.last scheme.States).Ensemble + 1 < scheme.Count then
            for i in 1 .. scheme.Count do
                cell (fun () -> Heading.lambShift i) (scheme[i - 1, i - 1].Real - float scheme.States[i - 1].Position)

        // These come last, so that the other columns have the same places for every method.
        if scheme.HasOwnReadout then
            let readout = LevelScheme.readout polarization scheme

            for i in 1 .. readout.Length do
                if not isPolarized then
                    for j in 1 .. readout.Length do
                        let shift = LevelScheme.shiftAt scheme (i - 1) (j - 1)
                        let decay = LevelScheme.decayAt scheme (i - 1) (j - 1)
                        cell (fun () -> Heading.imaginary (Heading.shift i j)) shift.Imaginary
                        cell (fun () -> Heading.imaginary (Heading.decay i j)) decay.Imaginary

                cell (fun () -> Heading.real (Heading.readout i)) readout[i - 1].Real
                cell (fun () -> Heading.imaginary (Heading.readout i)) readout[i - 1].Imaginary

    let headings (scheme: LevelScheme) : Heading[] =
        let all = ResizeArray()
        visit Polarization.sigma scheme (fun heading _ -> all.Add(heading ()))
        all.ToArray()

    let names (scheme: LevelScheme) : string[] = headings scheme |> Array.map _.Name

    let values (polarization: Polarization) (scheme: LevelScheme) : float[] =
        let all = ResizeArray()
        visit polarization scheme (fun _ value -> all.Add value)
        all.ToArray()

    /// Reads one column of schemes like this one. Beside the columns, drive_i is |Ω_i|.
    let reader (polarization: Polarization) (example: LevelScheme) (name: string) : LevelScheme -> float =
        let known = names example
        let find (column: string) = System.Array.IndexOf(known, column)

        let checkedValues (scheme: LevelScheme) =
            if scheme.States.Length <> example.States.Length then
                refuse
                    $"The number of levels changes from {example.States.Length} to {scheme.States.Length} inside the parameters' bounds, and the columns with it."

            values polarization scheme

        match find name, find (name + "_re") with
        | -1, -1 ->
            refuse
                $"{Text.quote name} is no column of this scheme, which has {example.States.Length} levels.{Text.suggestion known name} Columns are R0, shift_i_j, decay_i_j, drive_i, drive_i_re and for split lines lamb_shift_i, with i and j from 1."
        | -1, part -> checkedValues >> fun row -> System.Double.Hypot(row[part], row[part + 1])
        | index, _ -> checkedValues >> fun row -> row[index]
