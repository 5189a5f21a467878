namespace XCavity.Cli

open System
open System.IO
open XCavity

/// Where the rows of a sweep go: into a file that can be resumed, to Slurm, or into an answer. And merging shards.
module internal Sweeps =
    /// How the nodes start this same program.
    let private thisProgram () : string[] =
        let host = nonNull Environment.ProcessPath
        if Path.GetFileNameWithoutExtension host = "dotnet" then
            [| host; Environment.GetCommandLineArgs()[0] |]
        else
            [| host |]

    let private submit (call: Invocation) (shards: int) : unit =
        call.Exclude([ "shard" ], "with --slurm, which makes the shards itself")
        let isFlag (name: string) =
            (Table.find call.Command).Options |> List.exists (fun row -> row.Name = name && row.Value = "")

        match call.Paths "out" with
        | [ path ] ->
            let passed =
                [ yield! List.map call.Located call.Operands
                  for option in call.Options do
                      if not (List.contains option.Name [ "slurm"; "sbatch"; "out" ]) then
                          "--" + option.Name
                          if not (isFlag option.Name) then
                              let text = string option.Value
                              if option.Name = "reference" || text.Contains '@' then call.Located text else text ]
            let folder = if call.Inputs.Folder = "" then [] else [ "--chdir=" + call.Inputs.Folder ]
            let jobs = Slurm.SubmitSweep(thisProgram (), passed, shards, path, folder @ call.All "sbatch")
            List.iter call.Listener.Print [ "array_job,merge_job"; $"{jobs.ArrayJob},{jobs.MergeJob}" ]
            let cluster = if isNull jobs.Cluster then "" else $" to the cluster {jobs.Cluster}"
            call.Listener.Tell
                $"Submitted {shards} shards{cluster}. {path} appears when all have run; the logs are beside it."
        | _ -> refuse "--slurm needs one --out FILE.csv for the merged table."

    /// A sweep that goes to one CSV file, or to Slurm, writes by itself and has no answer.
    let deliver (call: Invocation) (sweep: Sweep) : Answer option =
        let shard = call.Read("shard", Shard.Parse) |> Option.toObj
        if not (call.Has "slurm") then
            call.Exclude([ "sbatch" ], "without --slurm")

        match call.Whole "slurm", call.Paths "out" with
        | Some shards, _ ->
            submit call shards
            None
        | _, [ path ] when Output.isCsv path ->
            Seq.iter call.Listener.Warn sweep.WarningDetails
            try
                match sweep.Save(path, shard, call.Execution) with
                | 0L -> call.Listener.Tell $"Wrote {path}."
                | resumed -> call.Listener.Tell $"Wrote {path}, going on from {resumed} finished rows."
                None
            with :? OperationCanceledException ->
                call.Listener.Tell $"The finished rows are in {path}.partial. The same command goes on from there."
                reraise ()
        | _, [] when Output.mayStream call -> Some(Output.ofStream (sweep.Stream(shard, call.Execution)))
        | _ ->
            call.Exclude([ "shard" ], "here: a shard goes to one --out FILE.csv, or to redirected output")
            Some(Output.ofTable (sweep.ToTable call.Execution))

    let merge (call: Invocation) : unit =
        let parts = List.map call.Inputs.Locate call.Operands
        match call.Paths "out" with
        | [] when not call.KeepsTable -> Sweep.Merge(parts, Output.standardOutput (), call.Execution.CancellationToken)
        | [ path ] when Output.isCsv path ->
            Sweep.Merge(parts, path, call.Execution.CancellationToken)
            call.Listener.Tell $"Wrote {path}."
        | _ -> refuse "`merge` writes one --out FILE.csv."
