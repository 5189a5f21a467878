namespace XCavity.Functional

open System

/// Dirichlet modes φ_λ(z) = √(2/L) sin(πλz/L) between the surface and the substrate, L apart.
[<RequireQualifiedAccess>]
module Modes =
    [<Literal>]
    let private Highest = 1_000_000

    let private requireSize (count: float) : unit =
        if count > float Limits.Levels then
            tooLarge
                $"--modes gives {showCount count} modes, more than the limit of {showCount Limits.Levels} in a scheme's matrix."

    let private requireMode (mode: float) : unit =
        if not (mode >= 1.0 && mode <= float Highest) then
            tooLarge $"There is no mode {show mode}: modes count from 1 to the limit of {showCount Highest}."

    /// The set in rising order, each mode once.
    let internal validate (modes: int seq) : int[] =
        let given = modes |> Seq.truncate (100 * Limits.Levels) |> Array.ofSeq
        given |> Array.iter (float >> requireMode)
        let set = given |> Array.distinct |> Array.sort
        requireSize (float set.Length)
        if set.Length = 0 then
            refuse "The mode set is empty. Give modes from 1 up, as 1-5,9."
        else
            set

    let private read (text: string) : int[] =
        let whole (part: string) =
            match Text.tryNumber part with
            | Some mode when Double.IsInteger mode -> mode
            | _ -> unreadable $"{Text.quote text} is no mode set. Write modes from 1 up, as 1-5,9."

        let ranges =
            [ for part in Text.normalize(text).Split(',', StringSplitOptions.TrimEntries) ->
                  match (if part.Length > 1 then part.IndexOf('-', 1) else -1) with
                  | -1 -> whole part, whole part
                  | dash -> whole (part.Substring(0, dash)), whole (part.Substring(dash + 1)) ]

        for first, last in ranges do
            if last < first then
                refuse $"The modes {show first}-{show last} run backward. Put the lower first."

        requireSize (ranges |> List.sumBy (fun (first, last) -> last - first + 1.0))
        ranges |> List.iter (fun (first, last) -> List.iter requireMode [ first; last ])
        validate
            [ for first, last in ranges do
                  yield! [ int first .. int last ] ]

    /// Reads a mode set such as "1-5,9".
    let parse (text: string) : Result<int list, InputError> = attempt (fun () -> List.ofArray (read text))

    /// The modes in rising order, each once, if they make a set within the limits.
    let ofSeq (modes: int seq) : Result<int list, InputError> = attempt (fun () -> List.ofArray (validate modes))

    /// The form that `parse` reads.
    let internal print (modes: int[]) : string =
        modes
        |> Array.indexed
        |> Array.groupBy (fun (i, mode) -> mode - i)
        |> Array.map (fun (_, run) ->
            if run.Length = 1 then $"{snd run[0]}" else $"{snd run[0]}-{snd (Array.last run)}")
        |> String.concat ","

    let internal value (length: float) (mode: int) (z: float) : float =
        sqrt (2.0 / length) * Double.SinPi(float mode * z / length)

    /// (1/L) ∫ cos(πmz/L) dz over a stretch, as a product, which keeps its digits in a thin one.
    let internal moment (length: float) (top: float) (height: float) (m: int) : float =
        if m = 0 then
            height / length
        else
            2.0
            * Double.CosPi(float m * (top + 0.5 * height) / length)
            * Double.SinPi(0.5 * float m * height / length)
            / (Math.PI * float m)

    /// φ_λ(z) in 1/√nm, for a cavity of this length.
    let shape (length: float<nm>) (mode: int) (depth: float<nm>) : float = value (float length) mode (float depth)

    /// Ξ_λλ′ = ∫ φ_λ φ_λ′ dz from `top` to `bottom`, in closed form.
    let overlap (length: float<nm>) (top: float<nm>) (bottom: float<nm>) (first: int) (second: int) : float =
        let part = moment (float length) (float top) (float (bottom - top))
        part (abs (first - second)) - part (first + second)
