namespace XCavity.Cli

open XCavity
open XCavity.Plots

/// Hands a call to the library's one entry, and says how what comes back is drawn and saved.
module internal Running =
    /// A larger table is streamed where it can be.
    [<Literal>]
    let private MostPointsHeld = 2e6

    let private ofResult (call: Invocation) (result: Result) : Answer =
        let answer = Output.ofResult result
        let saving (table: unit -> ResultTable) (path: string) = table().Save path
        match result with
        | :? FitResult as fit -> { answer with Model = Some fit.Model; Extras = [ "curves", saving fit.ToCurvesTable ] }
        | :? PosteriorResult as posterior ->
            { answer with
                Model = Some posterior.Fit.Model
                Extras = [ "curves", saving posterior.ToCurvesTable; "samples", saving posterior.ToSamplesTable ] }
        | :? DesignResult as design -> { answer with Model = Some design.Model }
        | :? LevelSchemeScan as scan ->
            let save (path: string) =
                scan.Schemes[0].SaveOperators(path, Option.toObj (call.Read("polarization", Polarization.Parse)))
            { answer with Extras = [ "operators", save ] }
        | _ -> answer

    /// None where the command has written its output by itself.
    let run (call: Invocation) : Answer option =
        match (Table.find call.Command).Core with
        | None ->
            Sweeps.merge call
            None
        | Some command ->
            let options =
                call.Options
                |> List.filter (_.Name >> Table.isOwn >> not)
                |> List.map (fun each -> each.Name, each.Value)
            let request =
                Request(
                    command,
                    call.Operands.Head,
                    options,
                    Inputs = call.Inputs,
                    Document = call.Document,
                    Outputs = Output.outputs call,
                    MostPointsHeld = (if Output.mayStream call then MostPointsHeld else infinity),
                    Execution = call.Execution
                )
            match request.Run() with
            | :? Sweep as sweep -> Sweeps.deliver call sweep
            | :? Result as result -> Some(ofResult call result)
            | :? ResultTable as table -> Some(Output.ofTable table)
            | :? (SpectrumMap[]) as maps ->
                Some
                    { Output.ofTable (SpectrumMap.Compare maps) with
                        Draw = fun looks -> Figure.Compare(looks, maps) }
            | parts -> Some(Output.ofStream (unbox parts))
