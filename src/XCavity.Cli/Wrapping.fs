namespace XCavity.Cli

open System

/// Text that fits a terminal. A terminal itself would break it within words.
module internal Wrapping =
    /// The terminal's width, or 100 where the output is redirected. Longer lines are hard to read.
    let width () : int =
        if Console.IsOutputRedirected || Console.WindowWidth < 40 then
            100
        else
            min 120 (Console.WindowWidth - 1)

    /// The lines of a paragraph, the first after `lead` and the others after `indent`. A word is never broken.
    let lines (most: int) (lead: string, indent: string) (text: string) : string list =
        match List.ofArray (text.Split(' ', StringSplitOptions.RemoveEmptyEntries)) with
        | [] -> [ lead.TrimEnd() ]
        | first :: words ->
            ([ lead + first ], words)
            ||> List.fold (fun (found: string list) word ->
                if found.Head.Length + 1 + word.Length <= most then
                    (found.Head + " " + word) :: found.Tail
                else
                    (indent + word) :: found)
            |> List.rev

    /// A paragraph at the terminal's width, with its later lines under the start of its text.
    let hanging (lead: string) (text: string) : string =
        String.Join('\n', lines (width ()) (lead, String(' ', lead.Length)) text)
