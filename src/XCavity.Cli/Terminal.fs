namespace XCavity.Cli

open System
open System.Globalization
open System.Text.RegularExpressions
open System.Threading.Tasks
open Spectre.Console
open XCavity

/// What a person at a terminal sees. Nothing here is loaded when the output is redirected.
module internal Terminal =
    [<Literal>]
    let private MostRows = 41

    /// About two screens, for a table that is wider than one.
    [<Literal>]
    let private MostLines = 89

    let private number (value: float) : string = (value + 0.0).ToString("G6", CultureInfo.InvariantCulture)

    /// Settings and samples hold all digits, so that they compute the same again. A reader wants six.
    let private rounded (text: string) : string =
        Regex.Replace(text, @"(?<![\w.])\d+\.\d{7,}([eE][-+]?\d+)?", (fun found -> number (float found.Value)))

    let private say (text: string) : unit = Console.WriteLine(Wrapping.hanging "" text)

    /// Text is never read as markup.
    let private block (headers: string list) (rows: string list seq) : unit =
        let table = Table(Border = TableBorder.Simple)

        for header in headers do
            table.AddColumn(
                TableColumn(Text(header, Style(decoration = Decoration.Bold)), Alignment = Justify.Right, NoWrap = true)
            )
            |> ignore

        for row in rows do
            table.Rows.Add [ for cell in row -> Text cell :> Rendering.IRenderable ] |> ignore

        AnsiConsole.Write table

    /// Each column is its header and then its cells. Those that do not fit go on below, beside the first one again, in
    /// at most so many blocks. It gives the number of columns that are shown.
    let private writeColumns (mostBlocks: int) (columns: string list list) : int =
        let size (column: string list) = 3 + List.max (List.map String.length column)
        let place (blocks: string list list list) (column: string list) =
            match blocks with
            | last :: before when last.Length = 1 || List.sumBy size (column :: last) < AnsiConsole.Profile.Width ->
                (column :: last) :: before
            | _ -> [ column; columns.Head ] :: blocks
        let blocks = List.fold place [ [ columns.Head ] ] columns.Tail |> List.rev |> List.truncate mostBlocks
        for lines in blocks |> List.map (List.rev >> List.transpose) do
            block lines.Head lines.Tail
        1 + List.sumBy (fun (each: string list list) -> each.Length - 1) blocks

    let private write (title: string) (headers: string list) (rows: string list list) : unit =
        Console.Write title
        writeColumns headers.Length (List.transpose (headers :: rows)) |> ignore

    let private cell (column: Column) (row: int) : string =
        match column.Labels with
        | null -> number column[row]
        | labels -> labels[row]

    let private rows (table: ResultTable) : unit =
        let most =
            if table.Kind = "sweep" || (isNull table.Columns[0].Labels && table.Kind <> "frontier") then
                MostRows
            else
                400
        let count = min most table.RowCount
        let shown =
            [ for i in 0 .. count - 1 ->
                  if count = 1 then 0 else int (int64 i * int64 (table.RowCount - 1) / int64 (count - 1)) ]
        let width =
            [ for column in Seq.truncate 200 table.Columns -> column.Name :: List.map (cell column) shown ]
            |> writeColumns (max 1 (MostLines / (count + 4)))

        if count < table.RowCount || width < table.Columns.Count then
            say
                $"Shown: {count} of {table.RowCount} rows and {width} of {table.Columns.Count} columns. For all, redirect the output or use --out."

    /// What a fit took for each measurement, with where that came from.
    let private assumptions (table: ResultTable) : unit =
        for index, own in table.Assumptions |> Seq.groupBy _.Measurement do
            let entry = Yaml.Parse(defaultArg (Option.ofObj (table.Setting $"measurement-{index}")) "{}")
            let keys = [ "kind"; "data"; "scan" ] |> List.choose (fun key -> Option.ofObj (Json.Get(entry, key)))
            say $"""Measurement {index}: {String.Join(", ", keys |> List.map (Json.Print >> _.Trim('"')))}"""
            for each in own do
                Console.WriteLine(Wrapping.hanging $"  {each.Subject, -16}{each.OriginName, -9}" (rounded each.Value))

    /// A single scheme reads best as matrices.
    let private scheme (table: ResultTable) : unit =
        let has (name: string) =
            table.Columns |> Seq.exists (fun column -> column.Name = name)
        let levels =
            [ for column in table.Columns do
                  if column.Heading.Quantity = "drive_re" then
                      column.Heading.Levels.Head ]
        let value (name: string) = table[name][0]
        let complex (re: string) (im: string) =
            number (value re) + (if value im < 0.0 then " - " else " + ") + number (abs (value im)) + "i"
        let element (name: string) =
            if has (name + "_im") && abs (value (name + "_im")) > 1e-9 then
                complex name (name + "_im")
            else
                number (value name)
        Console.WriteLine(
            "At "
            + number (value "angle_mrad")
            + " mrad: R0 = "
            + number (value "R0")
            + ", r0 = "
            + complex "r0_re" "r0_im"
            + "\n"
        )

        for stem, title in [ "shift", "Shifts and couplings (γ)"; "decay", "Decay rates and cross decay (γ)" ] do
            write
                title
                ("" :: List.map string levels)
                [ for i in levels -> string i :: [ for j in levels -> element $"{stem}_{i}_{j}" ] ]

        let isSplit = has "lamb_shift_1"
        write
            (if isSplit then "Drive Ω (√γ), and the shift by the cavity alone (γ)" else "Drive Ω (√γ)")
            [ ""
              "Ω"
              if isSplit then
                  "Lamb shift" ]
            [ for i in levels ->
                  [ string i
                    complex $"drive_{i}_re" $"drive_{i}_im"
                    if isSplit then
                        number (value $"lamb_shift_{i}") ] ]

        if has "readout_1_re" then
            write
                "Readout (√γ)"
                [ ""; "Ω_out" ]
                [ for i in levels -> [ string i; complex $"readout_{i}_re" $"readout_{i}_im" ] ]

    /// A curve of many points as a small plot. What has no such figure goes without.
    let private sketch (table: ResultTable) (figure: Lazy<Plots.Figure>) : unit =
        if table.RowCount >= 10 && (table.Shape |> Seq.filter (fun length -> length > 7) |> Seq.length) = 1 then
            try
                Console.Write(
                    "\n"
                    + figure.Value.ToText(
                        Math.Clamp(AnsiConsole.Profile.Width - 1, 30, 100),
                        12,
                        Console.OutputEncoding.CodePage <> 65001
                    )
                )
            with :? InputException ->
                ()

    let show (table: ResultTable) (figure: Lazy<Plots.Figure>) : unit =
        let settings =
            [ for setting in table.Settings do
                  let text = rounded setting.Value
                  if
                      text.Length <= 60 && not (setting.Key.StartsWith "measurement-" || setting.Key = "fingerprint")
                  then
                      setting.Key + " " + text ]

        match table.Sample with
        | null -> ()
        | sample -> say (rounded (sample.ToString()))

        say (String.Join(", ", settings))
        assumptions table

        if table.Kind = "scheme" && table.RowCount = 1 && table.Columns.Count <= 180 then
            scheme table
        else
            sketch table figure
            rows table

        for note in Seq.truncate 100 table.Notes do
            say note

    /// Draws a bar on standard error until the work is done, from its finished fraction and a fit's best cost.
    let watch (work: Task) (state: unit -> float * float) : unit =
        let console = AnsiConsole.Create(AnsiConsoleSettings(Out = AnsiConsoleOutput Console.Error))

        console
            .Progress(AutoClear = true)
            .Columns(ProgressBarColumn(), PercentageColumn(), ElapsedTimeColumn(), TaskDescriptionColumn())
            .Start(fun (context: ProgressContext) ->
                let bar = context.AddTask("working", maxValue = 1.001)

                while Task.WaitAny([| work |], 100) < 0 do
                    let fraction, cost = state ()
                    bar.Value <- fraction
                    if not (Double.IsNaN cost) then
                        bar.Description <- "best cost " + number cost)
