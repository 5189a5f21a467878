// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open MathNet.Numerics

/// How a real cavity and a real beam differ from their design. Start from `Growth.ideal`.
type Growth =
    internal
        { tolerance: float<nm>
          relativeTolerance: float
          divergence: float<mrad> }

    /// The standard deviation of each layer's thickness.
    member this.Tolerance: float<nm> = this.tolerance

    /// The same as a share of each thickness.
    member this.RelativeTolerance: float = this.relativeTolerance

    /// The FWHM of the beam's spread of angles.
    member this.Divergence: float<mrad> = this.divergence

/// Describing growth. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Growth =
    /// Every layer is as designed, and the beam has one angle.
    let ideal: Growth = { tolerance = 0.0<nm>; relativeTolerance = 0.0; divergence = 0.0<mrad> }

    /// Each thickness has a Gaussian error of its own, with this standard deviation.
    let withTolerance (error: float<nm>) (growth: Growth) : Growth = { growth with tolerance = error }

    /// The same, as a share of each thickness. The two add in squares.
    let withRelativeTolerance (share: float) (growth: Growth) : Growth = { growth with relativeTolerance = share }

    /// The beam's angles have a Gaussian spread of this FWHM.
    let withDivergence (fwhm: float<mrad>) (growth: Growth) : Growth = { growth with divergence = fwhm }

    /// A tolerance is a length, or with % a share.
    let internal toleranceSetting: Setting<Growth> =
        let absolute = Syntax.number (fun _ -> Scales.depths)
        let parse (name: string) (context: Context) (given: SettingValue) =
            if (string given).Contains '%' then
                Syntax.share.Parse name context given |> Parsed.map (fun share -> withRelativeTolerance share ideal)
            else
                absolute.Parse name context given |> Parsed.map (fun error -> withTolerance error ideal)
        let print (growth: Growth) =
            if growth.tolerance > 0.0<nm> then
                absolute.Print growth.tolerance
            else
                Syntax.share.Print growth.relativeTolerance
        Syntax.ofParser SettingShape.Number parse print
        |> Setting.create "tolerance" "SIGMA" "of each grown thickness, in nm or as 2%; the goals then hold on average"

    let internal read (options: Options) : Growth =
        defaultArg (options.Find toleranceSetting) ideal
        |> Option.foldBack withDivergence (options.Find InstrumentSettings.divergence)

    /// Reads the command's options: a tolerance as "0.1", "1 Å" or "2%", and a divergence as "0.04" or "40 µrad".
    let parse (tolerance: string option) (divergence: string option) : Result<Growth, InputError> =
        let given (setting: Setting) =
            Option.toList >> List.map (fun text -> setting.Name, Typed text)
        attempt (fun () ->
            read (
                Options(
                    given toleranceSetting tolerance @ given InstrumentSettings.divergence divergence,
                    Files.none,
                    []
                )
            ))

    /// Under the names of the command's options.
    let settings (growth: Growth) : (string * string) list =
        [ if growth.tolerance > 0.0<nm> || growth.relativeTolerance > 0.0 then
              toleranceSetting.Record growth
          if growth.tolerance > 0.0<nm> && growth.relativeTolerance > 0.0 then
              "relative-tolerance", Syntax.share.Print growth.relativeTolerance
          if growth.divergence <> 0.0<mrad> then
              InstrumentSettings.divergence.Record growth.divergence ]

    let internal require (growth: Growth) : unit =
        requireRange "The tolerance in nm" 0.0 Limits.Length (float growth.tolerance)
        requireRange "The tolerance in %" 0.0 40.0 (100.0 * growth.relativeTolerance)
        Beam.require (Beam.withDivergence growth.divergence Beam.ideal)

    /// The middles of `count` equal shares of a standard Gaussian, stretched to a variance of 1.
    let private quantiles (count: int) : float[] =
        let middles =
            Array.init count (fun i -> Distributions.Normal.InvCDF(0.0, 1.0, (float i + 0.5) / float count))
        let size = sqrt (Array.averageBy (fun x -> x * x) middles)
        middles |> Array.map (fun x -> x / size)

    let private primes: int seq =
        Seq.initInfinite ((+) 2)
        |> Seq.filter (fun n -> seq { 2 .. int (sqrt (float n)) } |> Seq.forall (fun k -> n % k <> 0))

    /// An order of the numbers below an even `count`, from one coordinate of Halton's sequence with scrambled digits.
    /// The orders of several coordinates fill their cube far more evenly than chance does. Neighbours are mirror images.
    let private haltonOrder (count: int) (coordinate: int) : int[] =
        let radix = Seq.item coordinate primes
        let random = SeededRandom coordinate
        let scrambles =
            Array.init (2 + int (log (float count) / log (float radix))) (fun _ ->
                random.Next(1, radix), random.Next radix)
        let rec inverse (place: int) (index: int) =
            if place = scrambles.Length then
                0.3
            else
                let factor, shift = scrambles[place]
                (float ((int64 factor * int64 index + int64 shift) % int64 radix)
                 + inverse (place + 1) (index / radix))
                / float radix
        let shares =
            Array.init count (fun i -> if i % 2 = 0 then inverse 0 (i / 2) else 1.0 - inverse 0 (i / 2))
        let sorted = Array.init count id |> Array.sortBy (Array.get shares)
        Array.init count id |> Array.permute (Array.get sorted)

    /// The angles at which each grown cavity is lit.
    [<Literal>]
    let private Rays = 4

    /// A fixed set of grown cavities, each with offsets of the angle in rad, which together stand for all: `size` pairs,
    /// or half as many cavities where the beam has one angle.
    let internal trials (growth: Growth) (size: int) : ((Sample -> Sample) * float[])[] =
        let isGrown = growth.tolerance > 0.0<nm> || growth.relativeTolerance > 0.0
        let diverges = growth.divergence > 0.0<mrad>
        let cavities =
            if not isGrown then 1
            elif diverges then size / Rays
            else size / 2
        let rays = if diverges then size / cavities else 1
        let offsets =
            if diverges then
                quantiles (rays * cavities) |> Array.map ((*) (Panels.sigmaOf (1e-3 * float growth.divergence)))
            else
                Array.zeroCreate cavities
        let firstRays = if isGrown then haltonOrder cavities 0 else [| 0 |]
        let columns = System.Collections.Concurrent.ConcurrentDictionary<int, float[]>()
        let errors = lazy (quantiles cavities)
        let errorsOf (layer: int) =
            haltonOrder cavities (layer + 1) |> Array.map (Array.get errors.Value)
        let grown (cavity: int) (sample: Sample) =
            let film (i: int) (layer: Layer) =
                let sigma =
                    sqrt (
                        growth.tolerance * growth.tolerance
                        + growth.relativeTolerance * growth.relativeTolerance * layer.Thickness * layer.Thickness
                    )
                { layer with
                    Thickness = max 0.0<nm> (layer.Thickness + sigma * columns.GetOrAdd(i, errorsOf).[cavity]) }
            if isGrown then { sample with layers = Array.mapi film sample.layers } else sample
        Array.init cavities (fun cavity ->
            grown cavity, Array.init rays (fun ray -> offsets[ray * cavities + firstRays[cavity]]))
