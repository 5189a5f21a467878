namespace XCavity.Cli

open System
open System.Collections.Generic
open System.Threading

/// Ends a command that a signal has stopped, if its work does not end by itself. One step of a fit may take minutes, so
/// this keeps the fit's best values, and prints those in place of its result.
type internal Stopping(command: string, code: int) =
    /// In ms.
    let short, long = 2_000, 30_000

    let gate = obj ()
    let mutable best: IReadOnlyDictionary<string, float> option = None
    let mutable isComputed = false

    let leave () =
        lock gate (fun () ->
            match best with
            | _ when isComputed || not (Output.isSearch command) -> ()
            | Some values ->
                Console.Out.WriteLine "name,value"
                for KeyValue(name, value) in values do
                    Console.Out.WriteLine(name + "," + value.ToString("R", Globalization.CultureInfo.InvariantCulture))
                Output.tell
                    "warning: The search was stopped early, within a slow step. These are the fit's best values so far. They have no errors, and no file was written."
            | None -> Output.tell "xcavity: The search was stopped before it had any result."
            exit code)

    /// Says that the result is there, and only has to be written.
    member _.Computed() : unit = lock gate (fun () -> isComputed <- true)

    /// Gives the work 2 s to end. A search gets 30 s where more than a fit's values would be lost: a result that is being
    /// written, a design, or the draws that a posterior makes in the second half of its progress.
    member _.Begin(isUrgent: bool, progress: float) : unit =
        let hasMore = command = "design" || (command = "posterior" && progress > 0.5)

        let wait () =
            if not isUrgent then
                Thread.Sleep short

                if Output.isSearch command && lock gate (fun () -> isComputed || hasMore) then
                    Output.tell
                        "xcavity: Finishing the result so far, for at most 30 s. A second signal ends it at once."
                    Thread.Sleep(long - short)

            leave ()

        Thread(wait, IsBackground = true).Start()

    interface IProgress<IReadOnlyDictionary<string, float>> with
        member _.Report(values: IReadOnlyDictionary<string, float>) = best <- Some values
