namespace XCavity.Functional

open System

/// The beam, and what is seen of it. Divergence and footprint act on intensities; amplitudes stay those of the nominal
/// angle. Start from `Beam.ideal`.
type Beam =
    internal
        {
            Channels: Channels
            Spread: float<mrad>
            Size: (float<mm> * float<mm>) option
            Line: SourceLine option
            Share: float
            /// For a measured rocking curve: σ of a Gaussian in sin θ at each of its angles.
            Widths: float[] option
            IsMixed: bool
            /// Whether a few angles may stand for the divergence, as in the search of a fit.
            IsSketch: bool
        }

    /// The incoming polarization.
    member this.Polarization: Polarization = this.Channels.Incoming

    /// Without an analyzer, intensities sum over both polarizations, and amplitudes are the incoming one's.
    member this.Analyzer: Polarization option = this.Channels.Analyzer

    /// The FWHM of a Gaussian spread of the angle.
    member this.Divergence: float<mrad> = this.Spread

    /// The beam's FWHM height and the sample's length.
    member this.Footprint: (float<mm> * float<mm>) option = this.Size

    /// The line of the source, if it has a width.
    member this.Source: SourceLine option = this.Line

    /// The FWHM of a Gaussian spread of sin θ, as a share of sin θ.
    member this.Resolution: float = this.Share

    /// Whether intensities are the mean of those for σ and for π. Then `Polarization` has no meaning.
    member this.IsUnpolarized: bool = this.IsMixed

/// Describing a beam. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Beam =
    /// A plane σ wave that falls on the sample whole, with no analyzer.
    let ideal: Beam =
        { Channels = Channels.Sigma
          Spread = 0.0<mrad>
          Size = None
          Line = None
          Share = 0.0
          Widths = None
          IsMixed = false
          IsSketch = false }

    /// The beam with another incoming polarization.
    let withPolarization (polarization: Polarization) (beam: Beam) : Beam =
        { beam with Channels = { beam.Channels with Incoming = polarization }; IsMixed = false }

    /// The beam unpolarized: intensities are the mean of those for σ and for π, and there are no amplitudes.
    let unpolarized (beam: Beam) : Beam =
        { withPolarization Polarization.sigma beam with IsMixed = true }

    /// A spectrum's intensities are averaged over the line of the source.
    let withSource (line: SourceLine) (beam: Beam) : Beam = { beam with Line = Some line }

    /// A rocking curve's intensities are averaged over a Gaussian in sin θ, whose FWHM is this share of sin θ.
    let withResolution (share: float) (beam: Beam) : Beam = { beam with Share = share }

    /// Only this polarization reaches the detector.
    let withAnalyzer (analyzer: Polarization) (beam: Beam) : Beam =
        { beam with Channels = { beam.Channels with Analyzer = Some analyzer } }

    /// Intensities are averaged over a Gaussian of this FWHM in the angle, out to 5σ.
    let withDivergence (fwhm: float<mrad>) (beam: Beam) : Beam = { beam with Spread = fwhm }

    /// Intensities gain erf(√ln2·L·sin θ/H), for a beam of FWHM height H on a sample of length L.
    let withFootprint (height: float<mm>) (sampleLength: float<mm>) (beam: Beam) : Beam =
        { beam with Size = Some(height, sampleLength) }

    /// The options that describe a beam.
    let internal options: string list =
        [ "polarization"; "analyzer"; "divergence"; "beam-height"; "sample-length" ]

    /// How the beam differs from the ideal one, under the names of those options.
    let internal settings (beam: Beam) : (string * string) list =
        [ for line in Option.toList beam.Line do
              "source", line.Label
          if beam.Share <> 0.0 then
              "resolution", Text.number (Math.Round(100.0 * beam.Share, 12)) + "%"
          if beam.IsMixed then
              "polarization", "unpolarized"
          if beam.Polarization <> Polarization.sigma then
              "polarization", PolarizationText.print beam.Polarization
          for analyzer in Option.toList beam.Analyzer do
              "analyzer", PolarizationText.print analyzer
          if beam.Spread <> 0.0<mrad> then
              "divergence", Text.number (float beam.Spread) + " mrad"
          for height, length in Option.toList beam.Size do
              "beam-height", Text.number (float height)
              "sample-length", Text.number (float length) ]

    let internal require (beam: Beam) : unit =
        requireRange "The divergence in mrad" 0.0 100.0 (float beam.Spread)
        requireRange "The resolution in %" 0.0 40.0 (100.0 * beam.Share)
        Option.iter SourceLine.require beam.Line
        for height, length in Option.toList beam.Size do
            requirePositive "The beam height in mm" (float height)
            requirePositive "The sample length in mm" (float length)

    /// A smaller divergence is lost in the rounding of the angle.
    let private diverges (beam: Beam) : bool = beam.Spread >= 1e-9<mrad>

    let private resolves (beam: Beam) : bool = beam.Share >= 1e-9 || beam.Widths.IsSome

    /// Intensities at each angle in rad, `width` of them apiece, averaged over the divergence and cut by the footprint.
    /// `nominal` gives them without divergence, and `guide` the empty cavity's r where that has their poles. Rays below
    /// the horizon count as their mirror images.
    let internal observe
        (work: Work)
        (beam: Beam)
        (sample: float[] -> Sampled, guide: (float[] -> Amplitudes) option)
        (nominal: unit -> float[])
        (width: int)
        (angles: float[])
        : float[] =
        let folded = Array.map (fun angle -> min (abs angle) (Math.PI - abs angle)) >> sample
        let sigma = Panels.sigmaOf (float (mrad (float beam.Spread)))
        let diverged (job: Work) (centres: float[]) =
            match guide, centres with
            | Some empty, [| centre |] when
                width <= 65536 && abs (centre - 0.25 * Math.PI) + 5.0 * sigma < 0.25 * Math.PI
                ->
                Trapezoid.tryAverage beam.IsSketch (empty >> _.ToArray()) sample width sigma centre
            | _ -> None
            |> Option.defaultWith (fun () -> Panels.smooth job folded width sigma centres)
        let ofSines (sines: float[]) =
            let nodes = sines |> Array.map (abs >> min 1.0 >> asin)
            if diverges beam then
                { Values = diverged (Work.quiet work) nodes; Noise = 1e-6; Probes = [] }
            else
                sample nodes
        let values =
            if beam.Widths.IsSome then
                Panels.smoothEach work ofSines (Array.map (max 1e-11) beam.Widths.Value) (Array.map sin angles)
            elif resolves beam then
                Panels.smoothRelative
                    work
                    ofSines
                    width
                    (Panels.sigmaOf beam.Share)
                    (angles |> Array.map (sin >> max 1e-30))
            elif diverges beam then
                diverged work angles
            else
                nominal ()
        for height, length in Option.toList beam.Size do
            for row in 0 .. angles.Length - 1 do
                let share = MathNet.Numerics.SpecialFunctions.Erf(sqrt (log 2.0) * length * sin angles[row] / height)
                for i in row * width .. (row + 1) * width - 1 do
                    values[i] <- values[i] * share
        values

    /// Intensities with the amplitudes of the empty cavity beside them, which betray narrow modes.
    let internal probed (empty: Amplitudes) (noise: float) (intensities: float[]) : Sampled =
        { Values = intensities
          Noise = noise
          Probes = [ empty.Re.ToArray(); empty.Im.ToArray() ] }

    /// A signal's columns, as R, r_re and r_im: the intensity as the beam leaves it, and the amplitude at the nominal
    /// angles. `compute` gives `width` points for each angle, and `empty` the empty cavity's r, unless they are that.
    let internal columns
        (work: Work)
        (beam: Beam, signal: Signal)
        (compute: Work -> float[] -> Amplitudes, empty: (float[] -> Amplitudes) option)
        (width: int)
        (angles: float[])
        : Column list =
        let nominal = lazy (compute work angles)
        let intensity, amplitude = Signal.headings signal
        let count = width * angles.Length
        let sample (nodes: float[]) =
            let r = compute (Work.quiet work) nodes
            probed
                (empty |> Option.fold (fun _ at -> at nodes) r)
                (if beam.Line.IsSome || not signal.Kind.IsReflection then 1e-8 else 1e-13)
                (r.Powers())
        let guide = if signal.Kind.IsReflection then empty else None
        let plain () = Array.copy (nominal.Value.Powers())
        [ if diverges beam || resolves beam || beam.Size.IsSome then
              Column.deferred intensity count (lazy (observe work beam (sample, guide) plain width angles))
          else
              Column(intensity, count, (fun row -> nominal.Value.Power row), lazy (nominal.Value.Powers()), [||])
          if amplitude.IsSome then
              yield! Column.parts amplitude.Value count (fun row -> nominal.Value[row]) ]
