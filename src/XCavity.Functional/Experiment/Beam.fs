// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open System

/// The beam, and what is seen of it. Divergence and footprint act on intensities; amplitudes stay those of the nominal
/// angle. Start from `Beam.ideal`.
type Beam =
    internal
        {
            Channels: Channels
            isUnpolarized: bool
            divergence: float<mrad>
            resolution: float
            Height: float<mm> option
            /// The length of the sample that it falls on.
            SampleLength: float<mm> option
            source: SourceLine option
        }

    /// The incoming polarization.
    member this.Polarization: Polarization = this.Channels.Incoming

    /// Without an analyzer, intensities sum over both polarizations, and amplitudes are the incoming one's.
    member this.Analyzer: Polarization option = this.Channels.Analyzer

    /// The FWHM of a Gaussian spread of the angle.
    member this.Divergence: float<mrad> = this.divergence

    /// The beam's FWHM height and the sample's length.
    member this.Footprint: (float<mm> * float<mm>) option =
        Option.map2 (fun height length -> height, length) this.Height this.SampleLength

    /// The line of the source, if it has a width.
    member this.Source: SourceLine option = this.source

    /// The FWHM of a Gaussian spread of sin θ, as a share of sin θ.
    member this.Resolution: float = this.resolution

    /// Whether intensities are the mean of those for σ and for π. Then `Polarization` has no meaning.
    member this.IsUnpolarized: bool = this.isUnpolarized

/// Describing a beam. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Beam =
    /// A plane σ wave that falls on the sample whole, with no analyzer.
    let ideal: Beam =
        { Channels = Channels.Sigma
          isUnpolarized = false
          divergence = 0.0<mrad>
          resolution = 0.0
          Height = None
          SampleLength = None
          source = None }

    /// The beam with another incoming polarization.
    let withPolarization (polarization: Polarization) (beam: Beam) : Beam =
        { beam with
            Channels = { beam.Channels with Incoming = polarization }
            isUnpolarized = false }

    /// The beam unpolarized: intensities are the mean of those for σ and for π, and there are no amplitudes.
    let unpolarized (beam: Beam) : Beam =
        { withPolarization Polarization.sigma beam with isUnpolarized = true }

    /// A spectrum's intensities are averaged over the line of the source.
    let withSource (line: SourceLine) (beam: Beam) : Beam = { beam with source = Some line }

    /// A rocking curve's intensities are averaged over a Gaussian in sin θ, whose FWHM is this share of sin θ.
    let withResolution (share: float) (beam: Beam) : Beam = { beam with resolution = share }

    /// Only this polarization reaches the detector.
    let withAnalyzer (analyzer: Polarization) (beam: Beam) : Beam =
        { beam with Channels = { beam.Channels with Analyzer = Some analyzer } }

    /// Intensities are averaged over a Gaussian of this FWHM in the angle, out to 5σ.
    let withDivergence (fwhm: float<mrad>) (beam: Beam) : Beam = { beam with divergence = fwhm }

    /// Intensities gain erf(√ln2·L·sin θ/H), for a beam of FWHM height H on a sample of length L.
    let withFootprint (height: float<mm>) (sampleLength: float<mm>) (beam: Beam) : Beam =
        { beam with Height = Some height; SampleLength = Some sampleLength }

    let internal require (beam: Beam) : unit =
        requireRange "The divergence in mrad" 0.0 100.0 (float beam.divergence)
        requireRange "The resolution in %" 0.0 40.0 (100.0 * beam.resolution)
        Option.iter SourceLine.require beam.source
        match beam.Height, beam.SampleLength with
        | Some height, Some length ->
            requirePositive "The beam height in mm" (float height)
            requirePositive "The sample length in mm" (float length)
        | None, None -> ()
        | _ -> refuse "The footprint needs both the beam height and the sample length."
