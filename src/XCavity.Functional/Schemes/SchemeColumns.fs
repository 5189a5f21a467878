namespace XCavity.Functional

/// A level scheme as one row of named numbers, for `scheme`, `design` and `sweep`. Levels count from 1 in the names.
module internal SchemeColumns =
    /// Calls `cell` with a stem, the two indices (0 where there is none), a suffix and the value of each column.
    let inline private visit
        (polarization: Polarization)
        (scheme: LevelScheme)
        ([<InlineIfLambda>] cell: string -> int -> int -> string -> float -> unit)
        : unit =
        let drive, isPolarized = LevelScheme.drive polarization scheme, LevelScheme.isPolarized scheme
        cell "angle_mrad" 0 0 "" (float scheme.AngleInMrad)
        cell "R0" 0 0 "" (abs2 scheme.R0)
        cell "r0" 0 0 "_re" scheme.R0.Real
        cell "r0" 0 0 "_im" scheme.R0.Imaginary

        for i in 1 .. drive.Length do
            for j in 1 .. drive.Length do
                let shift, decay =
                    LevelScheme.shiftAt scheme (i - 1) (j - 1), LevelScheme.decayAt scheme (i - 1) (j - 1)
                cell "shift" i j "" shift.Real
                cell "decay" i j "" decay.Real

                if isPolarized then
                    cell "shift" i j "_im" shift.Imaginary
                    cell "decay" i j "_im" decay.Imaginary

            cell "drive" i 0 "_re" drive[i - 1].Real
            cell "drive" i 0 "_im" drive[i - 1].Imaginary

    let names (scheme: LevelScheme) : string[] =
        let all, index = ResizeArray(), (fun (i: int) -> if i = 0 then "" else "_" + string i)
        visit Polarization.sigma scheme (fun stem i j suffix _ -> all.Add(stem + index i + index j + suffix))
        all.ToArray()

    let values (polarization: Polarization) (scheme: LevelScheme) : float[] =
        let all = ResizeArray()
        visit polarization scheme (fun _ _ _ _ value -> all.Add value)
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
                $"{Text.quote name} is no column of this scheme, which has {example.States.Length} levels.{Text.suggestion known name} Columns are R0, shift_i_j, decay_i_j, drive_i and drive_i_re, with i and j from 1."
        | -1, part -> checkedValues >> fun row -> System.Double.Hypot(row[part], row[part + 1])
        | index, _ -> checkedValues >> fun row -> row[index]
