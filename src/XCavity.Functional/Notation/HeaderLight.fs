namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// What one line of a header says of the photon energy.
type internal LightStatement =
    {
        /// In keV.
        Energy: float
        /// How far it may be off, as a share: half its last digit, or the spread of an anode's Kα lines.
        Rounding: float
        /// The other energies that it allows: an anode also gives Kβ.
        Others: float list
        IsAnode: bool
        /// What was assumed, as a sentence or "".
        Assumed: string
        Line: string
    }

/// Finds the wavelength, the photon energy or the anode in the free text of a header.
module internal HeaderLight =
    /// The symbol and the name of each anode, and its Kα₁, Kα₂ and Kβ₁ in Å.
    let private anodes: (string * string * (float * float * float)) list =
        [ "Cr", "chromium", (2.289760, 2.293663, 2.08492)
          "Fe", "iron", (1.936042, 1.939980, 1.75661)
          "Co", "cobalt", (1.789010, 1.792900, 1.62083)
          "Ni", "nickel", (1.657930, 1.661747, 1.50014)
          "Cu", "copper", (1.540598, 1.544426, 1.39225)
          "Ga", "gallium", (1.340127, 1.344026, 1.20793)
          "Mo", "molybdenum", (0.709319, 0.713609, 0.63231)
          "Ag", "silver", (0.559421, 0.563812, 0.49708)
          "In", "indium", (0.512126, 0.516557, 0.45456) ]

    let private ofAngstroms (wavelength: float) : float = Quantities.energyOf (0.1 * wavelength)

    /// There are more patterns here than Regex itself keeps parsed.
    let private parsed = Collections.Concurrent.ConcurrentDictionary<string, Regex>()

    let private search (pattern: string) (text: string) : Match =
        let parse (written: string) =
            Regex(written, RegexOptions.IgnoreCase ||| RegexOptions.CultureInvariant)
        parsed.GetOrAdd(pattern, parse).Match text

    let private has (pattern: string) (text: string) : bool = (search pattern text).Success

    [<Literal>]
    let private Element =
        @"(?<element>Cr|Fe|Co|Ni|Cu|Ga|Mo|Ag|(?-i:In)|chromium|iron|cobalt|nickel|copper|gallium|molybdenum|silver|indium)"

    [<Literal>]
    let private KLine =
        @"(?<![\p{L}\d])"
        + Element
        + @"[-_ ,(]{0,2}K[-_ \\$]{0,3}(?<line>alpha|α|a|beta|β|ß|b)[-_ ]?(?<index>1 ?[,+/&]? ?(?:K?(?:alpha|α|a))?2|1|2)?(?![\p{L}\d]|[.,]\d|.? ?filter)"

    [<Literal>]
    let private Tube =
        @"(?<kind>anode|tube|radiation|target|source)[ _]?(?:material|type|name|element)?[\s:=,;""'>]+"
        + Element
        + @"(?![\p{L}]|[- ]?57|\d)|(?<![\p{L}\d])"
        + Element
        + @"[- ](?:rotating |sealed |x-?ray )?(?<kind>anode|tube|radiation|target|source)"

    /// A number that stands for itself, and is not the first of a range.
    [<Literal>]
    let private Number =
        @"(?<![\d.]|\p{L}(?<!λ|lambda|wavelength|energy))(?>(?:\d+(?:[.,](?<digits>\d+))?|\.(?<digits>\d+))(?:e(?<power>[-+]?\d+))?)(?=(?<range>\s*(?:-|to|\.\.+)\s*\d)?)"

    [<Literal>]
    let private UnitName =
        @"(?<unit>keV|eV|[AÅ]ngstr(?:o|ö|oe)ms?|Ang|AA|Å|A|nm|pm|mm/s|[kM]?V|[GMnµu]eV|mA|[mµuc]?m|[mµu]?J|%|deg|counts|points|steps)(?![\p{L}\d])"

    /// Words that make an energy or a wavelength that of something else than the incident photons.
    [<Literal>]
    let private OfOthers =
        @"(?<!\p{L})(ring|sr|ions?|min|max|end|err|d|fw|low|high|step|roi|rel)(?!\p{L})|ringen|electron|machine|storage|synchrotron e|resol|width|fwhm|spread|range|offset|shift|thresh|window|error|uncert|sigma|delta|Δ|minim|maxim|start|stop|final|lower|upper|volt|generator|tube|binding|kinetic|loss|transfer|edge|laser|pump|neutron|sputter|implant|irradiat|calib|detector|discrim|analy[sz]er|emission|fluo|gap|undul|transition|resonan|nuclear|activation|pass|cut|critical|pulse|ratio(?!n)|m(ö|oe?)(ss|ß)bauer|period|bilayer"

    /// Notes on how a film was made or otherwise looked at, whose energies and metals are not the beam's.
    [<Literal>]
    let private OfGrowth =
        @"sputter|evapora|deposit|implant|irradiat|etch|anneal|grow|design|[rl]h?eed|(?<!\p{L})(xps|aes|ed[sx]|[st]em|(?-i:Ar))(?!\p{L})"

    /// The words of a name that can only mean the beam's energy. A name such as p01 is a beamline's.
    [<Literal>]
    let private OfBeam =
        @"^(\p{L}{1,2}\d+|\d|[ @c]|photons?|x ?rays?|incident|incoming|primary|beam(line)?|mono(chromator)?|d[cm]m|pgm|nominal|actual|selected|used|working|source|radiation|lab|scan|data|exp(eriment(al)?)?|instrument|synchrotron|energ(y|ie)|e[ni0]?|eph|h ?(ν|v|nu)|at|of|the|is|was|value)*$"

    let private anodeStatements (line: string) : LightStatement list =
        let statement (found: Match) =
            let element = found.Groups["element"].Value
            let symbol, _, (one, two, beta) =
                anodes
                |> List.find (fun (symbol, name, _) ->
                    [ symbol; name ] |> List.exists _.Equals(element, StringComparison.OrdinalIgnoreCase))
            let name, wavelength =
                match found.Groups["line"].Value, found.Groups["index"].Value with
                | family, _ when has "^[bβß]" family -> "Kβ", beta
                | _, "2" -> "Kα₂", two
                | _, ("" | "1") -> "Kα₁", one
                | _ -> "Kα₁ and Kα₂, weighted 2 to 1", (2.0 * one + two) / 3.0
            { Energy = ofAngstroms wavelength
              Rounding = 4e-3
              Others = if found.Groups["line"].Success then [] else [ ofAngstroms beta ]
              IsAnode = true
              Assumed = $" That is taken as {symbol} {name}."
              Line = line }
        // A film is sputtered from a target or evaporated from a source, and a Mössbauer source is cobalt.
        let isTube (found: Match) =
            has "anode|tube|radiation" found.Groups["kind"].Value
            || (has "^(Cu|Mo|copper|molybdenum)$" found.Groups["element"].Value && found.Length + 3 >= line.Length)
            || has @"x-?ray|xr[rd]|\d ?kV" line
        if
            has (@"fluo|emission|(?<!\p{L})roi|^energy ?[(\[]\p{L}+[)\]]\W+\p{L}|" + OfGrowth) line
            && not (has "xr[rd]|reflectiv|anode" line)
        then
            []
        else
            [ search KLine line; search Tube line ]
            |> List.tryFind (fun found -> found.Success && (found.Groups["line"].Success || isTube found))
            |> Option.map statement
            |> Option.toList

    /// The name that a number is the value of, as lower-case words, and any unit in that name. `before` is the line up
    /// to the number.
    let private keyOf (before: string) : string * string =
        let name = before.TrimEnd(' ', '\t', ':', '=', ',', ';', '"', '\'', '~', '≈', '>', '|', '(', '[')
        let inName = search (@"(?:\s*[(\[/]\s*|[ _]in[ _]|[ _,])" + UnitName + @"\s*[)\]]?$") name
        let key = if inName.Success then name.Substring(0, inName.Index) else name
        let own =
            Array.last (Regex.Split(key, @"[:=,;|\t]|\s{2}|(?<![\p{L}\d])\d+[.,]\d+|\d ?(?:kV|mA|[kG]eV)"))
        let words = Regex.Replace(own, @"(?<=\p{Ll})(?=\p{Lu})|[^\p{L}\d@]+", " ")
        words.Trim().ToLowerInvariant(), inName.Groups["unit"].Value

    /// The energy in keV that a value under a key stands for, and the unit if that had to be guessed.
    let private meaning (key: string) (unitName: string) (after: string) (value: float) : (float * string) option =
        let ending = @"( ?1| used| is| was| value| of( the)? (beam|photons|x ?rays))?$"
        let isWavelength =
            has
                (@"(wave ?len(gth)?|wellenl(ä|ae)nge|longueur d onde|lambda|λ|(^| )(wl|lam|wave)|(k ?|^)(alpha|α) ?(1|average)|(^| )k ?a1)"
                 + ending)
                key
        let isEnergy = has ("(energy|energie|(^| )(e|en|ei|e0|eph|e ?photon|hν|hv|h ?nu))" + ending) key
        let isOfBeam =
            has @"(^| )(at|@|x ?rays?( of)?|photons( of)?|radiation|beam|k ?(alpha|α|a) ?1?)$" key
            || has @"^\s*(x-?rays?|photons|radiation|beam)" after
        let isPlainEnergy =
            has @"^(c )?((photon|x ?ray|incident|incoming|beam|mono(chromator)?|dcm|pgm|nominal) ?\d? ?)*energy$" key
        let length =
            Quantities.tryFactor (Quantities.lengths @ [ "m", 1e9 ]) unitName
            |> Option.orElse (if has "^[aå]ngstr" unitName then Some 0.1 else None)
        match Quantities.tryFactor Quantities.energies unitName, length with
        | _ when has OfOthers key || has @"(alpha|α|a|wl|lambda|length) ?2|beta|β" key -> None
        | Some factor, _ when isEnergy || isWavelength || isOfBeam || (key = "" && after.Trim() = "") ->
            Some(value * factor, "")
        | _, Some factor when isWavelength || (isOfBeam && value * factor < 0.25 && factor < 1e3) ->
            Some(Quantities.energyOf (value * factor), "")
        | _ when unitName <> "" -> None
        | _ when isWavelength && value >= 0.25 && value <= 3.0 && not (Double.IsInteger value) ->
            Some(ofAngstroms value, "Å")
        | _ when isWavelength && value >= 0.04 && value < 0.25 -> Some(Quantities.energyOf value, "nm")
        | _ when isWavelength && value < 3e-10 -> Some(Quantities.energyOf (1e9 * value), "m")
        // Beamlines call the energy of their ring, up to 8 GeV, the beam's.
        | _ when isPlainEnergy && value >= 4.0 && value <= 150.0 && (value > 8.0 || not (has "^beam" key)) ->
            Some(value, "keV")
        | _ when isPlainEnergy && value >= 2000.0 -> Some(1e-3 * value, "eV")
        | _ -> None

    /// A header names many energies. One is the beam's if its name says so, if it is an anode's, or if it stands among
    /// plain words in a line that is not about growth. A wavelength of hard x-rays can hardly be anything else.
    let private isBelievable (line: string) (key: string) (unitName: string) (energy: float) : bool =
        let isWavelength = (Quantities.tryFactor Quantities.energies unitName).IsNone && not (has "energ" key)
        has "photon|x ?ray|incident|incoming|mono|d[cm]m|pgm" key
        || anodes |> List.exists (fun (_, _, (one, _, _)) -> abs (energy / ofAngstroms one - 1.0) < 2e-3)
        || (isWavelength && energy >= 3.0 && not (unitName = "" && has "^(lambda|λ)$" key && energy > 21.0))
        || (not (has OfGrowth line)
            && (has OfBeam key || has "measur|record|collect|acquir|taken|xr[rd]|reflectiv|x-?ray" line)
            && (energy >= 2.0 || not (has "lambda|λ" key)))

    let private numberStatements (line: string) : LightStatement list =
        [ for found in Regex.Matches(line, Number, RegexOptions.IgnoreCase) do
              let key, keyUnit = keyOf (line.Substring(0, found.Index))
              let rest = line.Substring(found.Index + found.Length)
              let own = search (@"^[\s,;""']*[(\[]?" + UnitName) rest
              let unitName = if own.Success then own.Groups["unit"].Value else keyUnit
              // No x-rays have 8,048 eV with a decimal comma.
              let isGrouped = unitName = "eV" && has @"^\d{1,2},\d{3}$" found.Value
              let value = defaultArg (Text.tryNumber (found.Value.Replace(",", (if isGrouped then "" else ".")))) 0.0
              // In a list of columns, "3 energy 4 counts", the number belongs to the next name.
              let isLoose =
                  unitName = "" && not found.Groups["digits"].Success && value < 100.0 && has @"^ \p{L}" rest
              let isSigned = found.Index > 0 && line[found.Index - 1] = '-'
              if not (found.Groups["range"].Success || isLoose || isSigned) then
                  let power = defaultArg (Text.tryNumber found.Groups["power"].Value) 0.0
                  match meaning key unitName (rest.Substring own.Length) value with
                  | Some(energy, guessed) when energy >= 0.1 && energy <= 200.0 && isBelievable line key unitName energy ->
                      { Energy = energy
                        Rounding = 0.5 * 10.0 ** (power - float found.Groups["digits"].Length) / value
                        Others = []
                        IsAnode = false
                        Assumed = if guessed = "" then "" else $" Its unit is taken to be {guessed}."
                        Line = line }
                  | _ -> () ]

    /// Most lines hold none of these, and need no closer look.
    let private hints: string list =
        [ "wave"
          "wellen"
          "onde"
          "lam"
          "λ"
          "wl"
          "energ"
          "ev"
          "alpha"
          "α"
          "β"
          "ß"
          "beta"
          "ka"
          "k-a"
          "k_a"
          "k a"
          "kb"
          "k-b"
          "anode"
          "tube"
          "radiation"
          "target"
          "source"
          "å"
          "angstr" ]

    let statements (written: string) : LightStatement list =
        if
            written.Length <= 1000
            && hints |> List.exists (fun hint -> written.Contains(hint, StringComparison.OrdinalIgnoreCase))
        then
            let line = (Text.normalize (written.Replace("\t", "  "))).TrimStart('#', '%', '!', ';', '/', '*', ' ')
            numberStatements line @ anodeStatements line
        else
            []

    /// A header may have a line of names above a line of their values.
    let private paired (names: string, values: string) : string list =
        let cut (line: string) =
            Regex.Split(line.TrimStart('#', '%', '!', ';', ' ', '\t'), @"\s*[,;\t]\s*|\s+(?![\s(\[])")
        if
            has "wave|lambda|λ|energy|anode" names
            && not (has @"[:=]|(?<![\p{L}\d])\d" names)
            && (cut names).Length = (cut values).Length
        then
            List.ofArray (Array.map2 (fun name value -> $"{name}: {value}") (cut names) (cut values))
        else
            []

    let private agree (one: LightStatement) (other: LightStatement) : bool =
        List.allPairs (one.Energy :: one.Others) (other.Energy :: other.Others)
        |> List.exists (fun (a, b) -> abs (a / b - 1.0) <= max 3e-3 (max one.Rounding other.Rounding))

    /// The table with the energy that these lines state, unless its format has given one. Of several statements the
    /// first number holds, or the most exact one that agrees with it.
    let apply (lines: string seq) (table: DataTable) : DataTable =
        let pairs =
            Seq.pairwise lines
            |> Seq.filter (fun (names, values) ->
                names.Length <= 1000 && DataRows.beginsWithDigit (values.TrimStart('#', '%', '!', ' ').AsSpan()))
            |> Seq.collect paired
        let found = Seq.append lines pairs |> Seq.collect statements |> Seq.truncate 1000 |> List.ofSeq
        let ranked = found |> List.sortBy (fun each -> each.IsAnode, each.Others.Length)
        let disagreement (used: LightStatement) =
            [ for other in List.truncate 1 (List.filter (agree used >> not) ranked) ->
                  Warning.create
                      "other-energy"
                      $"Its header gives two photon energies: {used.Energy:G6} keV from {used.Line}, which is used, and {other.Energy:G6} keV from {Text.quote other.Line}. The key energy of a measurement settles it." ]
        match table.PhotonEnergy, ranked with
        | _, [] -> table
        | Some own, first :: _ ->
            let used = { first with Energy = own; Rounding = 0.0; Others = []; Line = "the format's own field" }
            { table with warnings = table.warnings @ disagreement used }
        | None, first :: _ ->
            let used =
                ranked |> List.filter (fun each -> agree first { each with Others = [] }) |> List.minBy _.Rounding
            { table with
                PhotonEnergy = Some used.Energy
                Notes = table.Notes @ [ $"The photon energy comes from '{used.Line}'.{used.Assumed}" ]
                warnings = table.warnings @ disagreement { used with Line = Text.quote used.Line } }
