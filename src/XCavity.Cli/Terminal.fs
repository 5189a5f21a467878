namespace XCavity.Cli

open System
open System.Globalization
open System.Threading.Tasks
open Spectre.Console
open XCavity

/// What a person at a terminal sees. Nothing here is loaded when the output is redirected.
module internal Terminal =
    [<Literal>]
    let private MostRows = 41

    let private number (value: float) : string = (value + 0.0).ToString("G6", CultureInfo.InvariantCulture)

    /// Text is never read as markup.
    let private write (title: string) (headers: string list) (rows: string list seq) : unit =
        let table = Table(Border = TableBorder.Simple)

        for header in headers do
            table.AddColumn(
                TableColumn(Text(header, Style(decoration = Decoration.Bold)), Alignment = Justify.Right, NoWrap = true)
            )
            |> ignore

        for row in rows do
            table.Rows.Add [ for cell in row -> Text cell :> Rendering.IRenderable ] |> ignore

        Console.Write title
        AnsiConsole.Write table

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
        let columns = table.Columns |> Seq.truncate (max 3 (AnsiConsole.Profile.Width / 13)) |> List.ofSeq
        write
            ""
            [ for column in columns -> column.Name ]
            [ for row in shown -> [ for column in columns -> cell column row ] ]

        if count < table.RowCount || columns.Length < table.Columns.Count then
            Console.WriteLine
                $"Shown: {count} of {table.RowCount} rows and {columns.Length} of {table.Columns.Count} columns. For all, redirect the output or use --out."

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

        write "Drive Ω (√γ)" [ ""; "Ω" ] [ for i in levels -> [ string i; complex $"drive_{i}_re" $"drive_{i}_im" ] ]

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
                  if setting.Value.Length <= 60 then
                      setting.Key + " " + setting.Value ]

        match table.Sample with
        | null -> ()
        | sample -> Console.WriteLine(sample.ToString())

        Console.WriteLine(String.Join(", ", settings))

        if table.Kind = "scheme" && table.RowCount = 1 && table.Columns.Count <= 170 then
            scheme table
        else
            sketch table figure
            rows table

        for note in Seq.truncate 100 table.Notes do
            Console.WriteLine note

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
