namespace XCavity.Cli

open System
open System.IO
open XCavity
open Reading

/// The commands that read measured data, or vary a sample's parameters.
module internal Searches =
    let private decimalMark (request: Request) : Nullable<DecimalMark> =
        let mark text =
            match text with
            | "point" -> DecimalMark.Point
            | "comma" -> DecimalMark.Comma
            | _ -> refuse $"'{text}' is neither point nor comma."
        request.Read("decimal", mark) |> Option.toNullable

    let private dataFile (request: Request) : DataFile =
        match request.Read("scan", id) with
        | Some scan -> DataFile.LoadScan(request.Operands.Head, scan, decimalMark request)
        | None -> DataFile.Load(request.Operands.Head, decimalMark request)

    let data (request: Request) : Answer =
        if List.exists request.Has [ "scan"; "columns"; "energy" ] then
            let file = dataFile request
            let chosen = request.Read("columns", list) |> Option.fold (fun _ names -> file.Select names) file
            Output.ofResult (
                request.Read("energy", EnergyGrid.Parse >> only >> chosen.WithEnergy) |> Option.defaultValue chosen
            )
        elif DataFile.InMemory.ContainsKey request.Operands.Head then
            Output.ofResult (dataFile request)
        else
            Output.ofResult (DataFile.Inspect(request.Operands.Head, decimalMark request))

    let fano (request: Request) : Answer =
        let text name = request.Read(name, id) |> Option.toObj
        Output.ofResult (
            FanoFit.Of(
                dataFile request,
                request.Read("columns", fun names -> list names :> string seq) |> Option.toObj,
                text "detuning-unit",
                text "isotope"
            )
        )

    let private seed (request: Request) : int = defaultArg (request.Read("seed", whole)) 0

    let fit (request: Request) : Answer =
        let family = model request
        Output.protect request family.DataFiles
        let result = family.Fit(measurements = null, seed = seed request, execution = request.Execution)
        { Output.ofResult result with
            Model = Some result.Model
            Extras = [ "curves", (fun path -> result.ToCurvesTable().Save path) ] }

    /// The method of a level scheme, if any of its options is given.
    let private method (request: Request) : Method option =
        match
            [ for name in [ "method"; "ensembles"; "levels"; "modes" ] do
                  for value in request.All name -> name, value ]
        with
        | [] -> None
        | given -> Some(Method.Parse(pairs given))

    let posterior (request: Request) : Answer =
        let family = model request
        Output.protect request family.DataFiles
        let sampling =
            Sampling(
                Seed = seed request,
                EffectiveSize = defaultArg (request.Read("ess", whole)) (Sampling().EffectiveSize),
                Angle = Option.toObj (request.Read("angle", AngleRange.Parse)),
                Method = Option.toObj (method request),
                Polarization = Option.toObj (request.Read("polarization", Polarization.Parse))
            )
        let result = family.Posterior(sampling, request.Execution)
        { Output.ofResult result with
            Model = Some result.Fit.Model
            Extras =
                [ "curves", (fun path -> result.ToCurvesTable().Save path)
                  "samples", (fun path -> result.ToSamplesTable().Save path) ] }

    let private bound (text: string) : Goal =
        match text.Split(">=", StringSplitOptions.TrimEntries), text.Split("<=", StringSplitOptions.TrimEntries) with
        | [| column; value |], _ -> Goal.AtLeast(column, number value)
        | _, [| column; value |] -> Goal.AtMost(column, number value)
        | _ -> refuse $"'{text}' is no bound. Write it in quotes, as \"drive_1>=2\" or \"R0<=0.1\"."

    let design (request: Request) : Answer =
        let family = model request

        let goals =
            request.ReadAll("maximize", Goal.Maximize)
            @ request.ReadAll("minimize", Goal.Minimize)
            @ request.ReadAll("target", assignment >> fun (column, value) -> Goal.Target(column, number value))
            @ request.ReadAll("require", bound)

        let shown () =
            family.Sample.SuggestAngles 20
            |> fun grid -> AngleRange.Between(Angle.FromMilliradians grid[0L], Angle.FromMilliradians grid[19L])
        let angles, theory =
            request.Read("angle", AngleRange.Parse) |> Option.defaultWith shown, Option.toObj (method request)
        let growth =
            Growth.Parse(Option.toObj (request.Read("tolerance", id)), Option.toObj (request.Read("divergence", id)))
        match request.Read("frontier", list) with
        | None ->
            let result = family.RobustDesign(goals, angles, growth, theory, seed request, request.Execution)
            { Output.ofResult result with Model = Some result.Model }
        | Some _ when List.exists Output.isSample (request.All "out") ->
            refuse "A frontier has many designs, and no single sample file. Give one row's values to --set."
        | Some [| x; y |] ->
            Output.ofResult (
                family.Frontier(struct (x, y), angles, goals, growth, theory, seed request, request.Execution)
            )
        | Some _ -> refuse "--frontier takes two columns, as shift_1_1,decay_1_1."

    /// How the nodes start this same program.
    let private thisProgram () : string[] =
        let host = nonNull Environment.ProcessPath
        if Path.GetFileNameWithoutExtension host = "dotnet" then
            [| host; Environment.GetCommandLineArgs()[0] |]
        else
            [| host |]

    let private submit (request: Request) (shards: int) : unit =
        request.Exclude([ "shard" ], "with --slurm, which makes the shards itself")

        match request.All "out" with
        | [ path ] ->
            let passed =
                [ for name, value in request.Without [ "slurm"; "sbatch"; "out" ] do
                      yield! [ "--" + name; value ] ]
            let jobs =
                Slurm.SubmitSweep(thisProgram (), request.Operands @ passed, shards, path, request.All "sbatch")
            Console.WriteLine $"array_job,merge_job\n{jobs.ArrayJob},{jobs.MergeJob}"
            let cluster = if isNull jobs.Cluster then "" else $" to the cluster {jobs.Cluster}"
            Output.tell $"Submitted {shards} shards{cluster}. {path} appears when all have run; the logs are beside it."
        | _ -> refuse "--slurm needs one --out FILE.csv for the merged table."

    let private grid (request: Request) : Sweep =
        let family = model request
        let vary =
            let read (name: string, text: string) =
                struct (name,
                        (if isMaterial family name text then
                             ValueGrid.OfMaterials(list text)
                         else
                             ValueGrid.Parse text))
            request.ReadAll("vary", assignment >> read)
        for struct (name, _) in vary do
            if request.All "set" |> List.exists (fun given -> fst (assignment given) = name) then
                refuse $"{name} is both in --set and in --vary. Keep one."
        let kind = defaultArg (request.Read("of", id)) "scheme"
        let angle =
            request.Read("angle", id)
            |> Option.orElse (
                if List.contains kind [ "rocking"; "modes"; "minima" ] || request.All "signal" = [ "transmission" ] then
                    None
                else
                    Some "min1"
            )
        let named =
            angle
            |> Option.filter (fun text -> Text.RegularExpressions.Regex.IsMatch(text, @"(?i)^[^@]*\b(min|mode)\d"))
        if named |> Option.exists (Seq.forall Char.IsAsciiLetterOrDigit >> not) then
            refuse "--angle: a minimum or a mode moves with the sample, so in a sweep it stands alone, as min1."
        // The first sample gives the units, and the axes that are left out.
        let first =
            vary
            |> List.fold
                (fun (model: SampleModel) (struct (name, axis)) ->
                    if axis.Materials.Count > 0 then
                        model.WithMaterials(name, axis.Materials)
                    else
                        model.With(name, axis[0L]))
                family
        let options =
            request.Without(
                [ "angle"; "vary"; "of"; "shard"; "slurm"; "sbatch"; "set"; "threads"; "out" ] @ Drawing.names
            )
        match
            List.ofSeq (
                Observable.ParseFor(kind, pairs ([ for text in Option.toList angle -> "angle", text ] @ options), first)
            )
        with
        | [ observable ] when named.IsSome -> family.SweepAt(vary, observable, AngleRange.Parse named.Value)
        | [ observable ] -> family.Sweep(vary, observable)
        | _ -> refuse "--method: a sweep has one method."

    /// A sweep that goes to one CSV file, or to Slurm, writes by itself and has no answer.
    let sweep (request: Request) : Answer option =
        let shard = request.Read("shard", Shard.Parse) |> Option.toObj
        let sweep = grid request

        if not (request.Has "slurm") then
            request.Exclude([ "sbatch" ], "without --slurm")

        match request.Read("slurm", whole), request.All "out" with
        | Some shards, _ ->
            submit request shards
            None
        | _, [ path ] when Output.isCsv path ->
            Seq.iter Output.warn sweep.WarningDetails

            try
                let resumed = sweep.Save(path, shard, request.Execution)
                Output.tell (
                    if resumed > 0L then
                        $"Wrote {path}, going on from {resumed} finished rows."
                    else
                        $"Wrote {path}."
                )
                None
            with :? OperationCanceledException ->
                Output.tell $"The finished rows are in {path}.partial. The same command goes on from there."
                reraise ()
        | _, [] when Console.IsOutputRedirected && not request.KeepsTable ->
            Some(Output.ofStream (sweep.Stream(shard, request.Execution)))
        | _ ->
            request.Exclude([ "shard" ], "here: a shard goes to one --out FILE.csv, or to redirected output")
            Some(Output.ofTable (sweep.ToTable request.Execution))

    let merge (request: Request) : Answer option =
        match request.All "out" with
        | [] when not request.KeepsTable ->
            Sweep.Merge(request.Operands, Output.standardOutput (), request.Execution.CancellationToken)
        | [ path ] when Output.isCsv path ->
            Sweep.Merge(request.Operands, path, request.Execution.CancellationToken)
            Output.tell $"Wrote {path}."
        | _ -> refuse "`merge` writes one --out FILE.csv."

        None
