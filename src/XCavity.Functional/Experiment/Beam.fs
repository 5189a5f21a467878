namespace XCavity.Functional

open System

/// The beam, and what is seen of it. Divergence and footprint act on intensities; amplitudes stay those of the nominal
/// angle. Start from `Beam.ideal`.
type Beam =
    internal
        { Channels: Channels
          Spread: float<mrad>
          Size: (float<mm> * float<mm>) option }

    /// The incoming polarization.
    member this.Polarization: Polarization = this.Channels.Incoming

    /// Without an analyzer, intensities sum over both polarizations, and amplitudes are the incoming one's.
    member this.Analyzer: Polarization option = this.Channels.Analyzer

    /// The FWHM of a Gaussian spread of the angle.
    member this.Divergence: float<mrad> = this.Spread

    /// The beam's FWHM height and the sample's length.
    member this.Footprint: (float<mm> * float<mm>) option = this.Size

/// Describing a beam. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Beam =
    /// A plane σ wave that falls on the sample whole, with no analyzer.
    let ideal: Beam = { Channels = Channels.Sigma; Spread = 0.0<mrad>; Size = None }

    /// The beam with another incoming polarization.
    let withPolarization (polarization: Polarization) (beam: Beam) : Beam =
        { beam with Channels = { beam.Channels with Incoming = polarization } }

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
        [ if beam.Polarization <> Polarization.sigma then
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
        for height, length in Option.toList beam.Size do
            requirePositive "The beam height in mm" (float height)
            requirePositive "The sample length in mm" (float length)

    /// A smaller divergence is lost in the rounding of the angle.
    let private diverges (beam: Beam) : bool = beam.Spread >= 1e-9<mrad>

    /// Intensities at each angle in rad, `width` of them apiece, averaged over the divergence and cut by the footprint.
    /// `nominal` gives them without divergence. Rays below the horizon count as their mirror images.
    let internal observe
        (work: Work)
        (beam: Beam)
        (sample: float[] -> Sampled)
        (nominal: unit -> float[])
        (width: int)
        (angles: float[])
        : float[] =
        let folded = Array.map (fun angle -> min (abs angle) (Math.PI - abs angle)) >> sample
        let values =
            if diverges beam then
                Panels.smooth work folded width (Panels.sigmaOf (float (mrad (float beam.Spread)))) angles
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

    /// The columns R, r_re and r_im: R as the beam leaves it, and r at the nominal angles. `reflect` gives `width`
    /// amplitudes for each angle, and `empty` the empty cavity's, from the angles and those amplitudes.
    let internal reflected
        (work: Work)
        (beam: Beam)
        (reflect: Work -> float[] -> Amplitudes, empty: float[] -> Amplitudes -> Amplitudes)
        (width: int)
        (angles: float[])
        : Column seq =
        let nominal = lazy (reflect work angles)
        let sample (nodes: float[]) =
            let r = reflect (Work.quiet work) nodes
            probed (empty nodes r) 1e-13 (r.Powers())
        seq {
            if diverges beam || beam.Size.IsSome then
                Column.ofArray
                    "R"
                    (observe work beam sample (fun () -> Array.copy (nominal.Value.Powers())) width angles)
            else
                let r = nominal.Value
                Column("R", "", r.Count, r.Power, lazy (r.Powers()))
            let r = nominal.Value
            yield! Column.parts "r" r.Count (fun row -> r[row])
        }
