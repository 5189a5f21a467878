namespace XCavity.Functional

open System

/// An option of the instrument, with what it does to an observable and what a result records of it.
[<NoEquality; NoComparison>]
type internal InstrumentSetting =
    {
        Setting: Setting
        Apply: Options -> Observable -> Observable
        /// None for an observable that has the default.
        Recorded: Observable -> (string * string) option
    }

/// The options of the beam and of the signal, which any observable may honour.
module internal InstrumentSettings =
    let private polarizations: Syntax<Polarization> =
        { Syntax.create SettingShape.Text (fun _ -> PolarizationText.parse >> orRefuse) PolarizationText.print with
            Choices = [ "sigma"; "pi"; "plus"; "minus" ] }

    /// None stands for unpolarized light.
    let polarization: Setting<Polarization option> =
        let read (_: Context) (text: string) =
            if PolarizationText.isUnpolarized text then
                None
            else
                Some(orRefuse (PolarizationText.parse text))
        let syntax =
            Syntax.create
                SettingShape.Text
                read
                (Option.map PolarizationText.print >> Option.defaultValue "unpolarized")
        { syntax with Choices = polarizations.Choices @ [ "unpolarized" ] }
        |> Setting.create
            "polarization"
            "NAME"
            "sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized"

    let analyzer: Setting<Polarization> =
        polarizations
        |> Setting.create "analyzer" "NAME" "the polarization that is detected; by default both are"

    let divergence: Setting<float<mrad>> =
        let syntax = Syntax.number (fun _ -> Scales.angles None)
        { syntax with Print = fun fwhm -> syntax.Print fwhm + " mrad" }
        |> Setting.create "divergence" "FWHM" "of the beam, in mrad"

    let resolution: Setting<float> =
        Syntax.share
        |> Setting.create "resolution" "SHARE" "the FWHM of a spread of sin θ, as a share of it: 5%"

    let beamHeight: Setting<float<mm>> =
        Syntax.number (fun _ -> Scales.millimetres)
        |> Setting.create "beam-height" "H" "the beam's FWHM in mm, for the footprint"

    let sampleLength: Setting<float<mm>> =
        Syntax.number (fun _ -> Scales.millimetres)
        |> Setting.create "sample-length" "L" "in mm, for the footprint"

    /// A source line from a file's columns of detuning and intensity.
    let private sourceTable (context: Context) (scale: Scale) (text: string) : SourceLine =
        let table, unitName = AxisText.file (context.Files.Table 2) scale text
        DataTable.inside table (fun () ->
            let { X = x; Y = y } = DataColumns.series table []
            let inLinewidths () =
                context.Warn(
                    Warning.create
                        "assumed-unit"
                        $"{Text.quote text} names no unit, and is read in γ. If it is in another, add that after the name, as mm/s."
                )
                1.0
            let heights = DataColumns.numbers y
            let peak = Array.max heights
            if min heights[0] (Array.last heights) > 0.5 * peak && Array.min heights < 0.9 * peak then
                context.Warn(
                    Warning.create
                        "source-is-a-dip"
                        $"{Text.quote text} is highest near its ends. A source line is a peak, not a dip on a baseline."
                )
            let line =
                SourceLine.table (scale.OfColumn unitName inLinewidths x |> Array.map ((*) 1.0<gamma>)) heights
            SourceLine.require line
            { line with Label = text })

    let source: Setting<SourceLine> =
        let parse (name: string) (context: Context) (given: SettingValue) =
            let text = Syntax.textOf name given
            let scale = Scales.detunings context.Sample
            match text.Split(':', 2, StringSplitOptions.TrimEntries) with
            | _ when text.StartsWith '@' -> Parsed.constant (sourceTable context scale text)
            | [| shape; width |] ->
                let line = Text.choose "shape of a source line" SourceLine.shapes shape
                Syntax.parseAxis scale None "The source line's width" context (Keyed(Document.word width))
                |> Parsed.map (Syntax.only "The width" >> line)
            | _ ->
                unreadable
                    $"{Text.quote text} is no source line. Write lorentzian:3, lorentzian2:3 or gaussian:3 with the FWHM in γ or a unit, or @file."
        Syntax.ofParser SettingShape.Table parse string
        |> Setting.create
            "source"
            "LINE"
            "the source's line: lorentzian:3, lorentzian2:3 or gaussian:3 with the FWHM in γ, or @file"

    let signal: Setting<Detected> =
        Syntax.choice "signal" Signal.names
        |> Setting.create
            "signal"
            "NAME"
            "reflection (default), transmission, nuclear-absorption or electronic-absorption"

    let layer: Setting<int list> =
        Syntax.wholes
        |> Setting.create "layer" "LIST" "the layers that absorb, from 1 at the top, as 3,5; by default all"

    /// What the options say that the detector counts.
    let detected (options: Options) : Detected = defaultArg (options.Find signal) Detected.Reflection

    /// The options that nearly every observable honours.
    let ofBeam: Setting list = [ polarization; analyzer; divergence; beamHeight; sampleLength ]

    /// `get` gives an observable's value, unless that is the default, and `set` changes it.
    let private acting
        (setting: Setting<'T>)
        (get: Observable -> 'T option)
        (set: 'T -> Observable -> Observable)
        : InstrumentSetting =
        { Setting = setting
          Apply = fun options -> Option.foldBack set (options.Find setting)
          Recorded = get >> Option.map setting.Record }

    let private onBeam (setting: Setting<'T>) (get: Beam -> 'T option) (set: 'T -> Beam -> Beam) : InstrumentSetting =
        acting setting (fun observable -> get observable.Beam) (fun value observable ->
            { observable with Beam = set value observable.Beam })

    let private unless (usual: 'T) (value: 'T) : 'T option = if value = usual then None else Some value

    let private layers: InstrumentSetting =
        let plain =
            acting layer (_.Signal.Layers >> unless []) (fun chosen observable ->
                { observable with Signal = { observable.Signal with Layers = chosen } })
        let apply (options: Options) =
            if options.Has layer && not (detected options).IsAbsorption then
                options.Exclude(
                    [ layer ],
                    $"without {options.Context.Spell signal.Name} nuclear-absorption or electronic-absorption"
                )
            plain.Apply options
        { plain with Apply = apply }

    /// In the order in which they act, and in which a result records them.
    let all: InstrumentSetting list =
        [ onBeam source _.Source Beam.withSource
          onBeam resolution (_.Resolution >> unless 0.0) Beam.withResolution
          onBeam
              polarization
              (fun beam ->
                  unless (Some Polarization.sigma) (if beam.IsUnpolarized then None else Some beam.Polarization))
              (fun given -> if given.IsSome then Beam.withPolarization given.Value else Beam.unpolarized)
          onBeam analyzer _.Analyzer Beam.withAnalyzer
          onBeam divergence (_.Divergence >> unless 0.0<mrad>) Beam.withDivergence
          onBeam beamHeight _.Height (fun height beam -> { beam with Height = Some height })
          onBeam sampleLength _.SampleLength (fun length beam -> { beam with SampleLength = Some length })
          acting signal (_.Signal.Kind >> unless Detected.Reflection) (fun kind observable ->
              { observable with Signal = { Kind = kind; Layers = [] } })
          layers ]

    /// The default scan over the angle of `Ranges.scan`, for the signal and the beam of these options.
    let scan (options: Options) (seesNuclei: bool) (counts: int * int) (sample: Sample) : Axis<mrad> =
        let spread = 1e-3 * float (defaultArg (options.Find divergence) 0.0<mrad>)
        let share = defaultArg (options.Find resolution) 0.0
        let blur (angle: float) = max spread (share * angle)
        Ranges.scan options.Context.Warn (seesNuclei, (detected options).IsReflection, blur) counts sample
