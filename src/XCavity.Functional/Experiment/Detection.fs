namespace XCavity.Functional

open System
open System.Numerics

/// The timing of a detector at a pulsed source. Start from `Detector.ideal`.
type Detector = internal { Resolution: float<ns>; BunchSpacing: float<ns> option; Offset: float<ns> }

/// Describing a detector. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Detector =
    /// It responds at once, and sees a single pulse.
    let ideal: Detector = { Resolution = 0.0<ns>; BunchSpacing = None; Offset = 0.0<ns> }

    /// Its time response is a Gaussian of this FWHM.
    let withResolution (fwhm: float<ns>) (detector: Detector) : Detector = { detector with Resolution = fwhm }

    /// Pulses come so far apart, and the light of all others adds in.
    let withBunchSpacing (spacing: float<ns>) (detector: Detector) : Detector =
        { detector with BunchSpacing = Some spacing }

    /// The true time less the nominal one. Before a true time of 0 there is no light.
    let withOffset (offset: float<ns>) (detector: Detector) : Detector = { detector with Offset = offset }

/// A detector in lifetimes.
type internal Timing = { Fwhm: float; Period: float option }

/// What a detector sees of the delayed response. Time is in lifetimes.
module internal Detection =
    /// The intensity decays at least as e^(−t), so what is older than this is below 1e-10.
    [<Literal>]
    let private Memory = 24.0

    /// For a lifetime in ns.
    let timing (lifetime: float) (detector: Detector) : Timing =
        requireRange "The time resolution in ns" 0.0 (100.0 * lifetime) (float detector.Resolution)
        requireRange "The time offset in ns" (-100.0 * lifetime) (100.0 * lifetime) (float detector.Offset)
        detector.BunchSpacing
        |> Option.iter (float >> requireRange "The bunch spacing in ns" (Memory * lifetime / 1e4) 1e30)
        { Fwhm = float detector.Resolution / lifetime
          Period = detector.BunchSpacing |> Option.map (fun spacing -> float spacing / lifetime) }

    /// Angles whose spectra are transformed together.
    [<Literal>]
    let Together = 12

    /// Several angles share a transform only while it has fewer points than this in all.
    [<Literal>]
    let private MostShared = 262144.0

    /// The spectra to transform, for each channel that is lit the angles in turn, with their plan and the detuning that
    /// they count from.
    let private planned
        (work: Work)
        (path: Response)
        (channels: Channels)
        (angles: float[])
        (latest: float)
        : TimeTransform.Spectra * TimeTransform.Plan * float =
        // The transform is taken around the middle of the lines, which an isomer shift may put 10⁷ γ off.
        let lines = path.BareLines.Value
        let positions = lines |> Array.map _.Real
        let centre = round (0.5 * (Array.min positions + Array.max positions) / 100.0) * 100.0
        let reach = lines |> Array.map (fun line -> (line - centre).Magnitude) |> Array.max
        let e = channels.Incoming
        let keepsItsPolarization = not path.Mixes.Value && (e.Sigma = Complex.Zero || e.Pi = Complex.Zero)
        let spectra (lift: float) (detunings: float[]) =
            let mesh =
                { Angles = angles
                  Detunings = detunings |> Array.map (fun each -> each + centre)
                  Lift = lift }
            [ for outgoing in List.truncate (if keepsItsPolarization then 1 else 2) channels.Detected ->
                  path.Spectra (Work.inner work) { channels with Analyzer = Some outgoing } mesh ]
        spectra,
        TimeTransform.plan spectra (reach, Array.max (Array.map path.Depth angles)) latest,
        centre + path.Origin

    /// r(t) in the reported channel, at times from 0 up.
    let amplitudes (work: Work) (path: Response) (channels: Channels) (times: float[]) (angle: float) : Complex[] =
        let reported = { channels with Analyzer = Some channels.Reported }
        match path.Scheme with
        | Some scheme -> (LevelScheme.decayed work reported times (scheme angle)).Head
        | None ->
            let spectra, plan, origin = planned work path reported [| angle |] (Array.fold max 0.0 times)
            use responses = new TimeTransform.Responses(spectra, plan)
            times |> Array.map (fun time -> (responses.At time)[0, 0] * expI (real (-origin * time)))

    /// Adds up the channels of `width` angles.
    [<Hot>]
    let private powers (responses: TimeTransform.Responses) (count: int) (width: int) (delays: float[]) : float[] =
        let values = Array.zeroCreate (delays.Length * width)
        for i in 0 .. delays.Length - 1 do
            let row = (responses.At delays[i]).Row 0
            for first in 0..width .. count - 1 do
                for k in 0 .. width - 1 do
                    let re, im = row[first + k], row[row.Length / 2 + first + k]
                    values[i * width + k] <- values[i * width + k] + re * re + im * im
        values

    /// What `observe` makes of one pulse's light at each angle in turn. It gets a number of angles, and their intensities
    /// `[delay * angles + angle]` at any delays: 0 before the pulse and after `latest`. It will ask for `points` or so.
    let rec private observed
        (work: Work, path: Response, channels: Channels as setting)
        (latest: float, points: float as span)
        (observe: int -> (float[] -> float[]) -> float[][])
        (angles: float[])
        : float[][] =
        let width = angles.Length
        let last = max 0.0 latest
        let flux = Array.map path.Flux angles
        let lit (power: float[] -> float[]) (delays: float[]) =
            let values = power (delays |> Array.map (fun delay -> Math.Clamp(delay, 0.0, last)))
            for i in 0 .. delays.Length - 1 do
                for k in 0 .. width - 1 do
                    values[i * width + k] <-
                        if delays[i] < 0.0 || delays[i] > latest then 0.0 else flux[k] * values[i * width + k]
            values
        let inParts (parts: int) =
            Array.splitInto parts angles |> Array.collect (observed setting span observe)
        match path.Scheme with
        | Some _ when width > 1 -> inParts width
        | Some schemeAt ->
            let scheme = schemeAt angles[0]
            let power (delays: float[]) =
                LevelScheme.decayed work channels delays scheme
                |> List.map (Array.map abs2)
                |> List.reduce (Array.map2 (+))
            observe 1 (lit power)
        | None ->
            let spectra, plan, _ = planned work path channels angles last
            if width > 1 && float width * max points (2.0 * float plan.Half) > MostShared then
                inParts 2
            else
                use responses = new TimeTransform.Responses(spectra, plan)
                observe width (lit (powers responses plan.Tails.Length width))

    /// The transform's amplitudes are good to about 1e-8 of the strongest, or of 1.
    let noise (intensities: float[]) : float = 1e-8 * sqrt (Sums.largest 1.0 intensities)

    let private sampled (intensities: float[]) : Sampled =
        { Values = intensities; Noise = noise intensities; Probes = [] }

    /// The number of the fastest quantum beats between two delays.
    let private beats (path: Response) : float -> float -> float =
        let positions = path.BareLines.Value |> Array.map _.Real
        let frequency = (Array.max positions - Array.min positions) / (2.0 * Math.PI)
        fun first last -> frequency * (Math.Clamp(last, 0.0, Memory) - Math.Clamp(first, 0.0, Memory))

    /// The delays since each pulse whose light can still reach the detector between these times.
    let private pulses (detector: Timing) (earliest: float) (latest: float) : float[] =
        match detector.Period with
        | None -> [| 0.0 |]
        | Some gap ->
            let blur = 5.0 * Panels.sigmaOf detector.Fwhm
            let first, last = ceil (-(latest + blur) / gap), max 0.0 (floor ((Memory + blur - earliest) / gap))
            requirePointsInMemory (last - first)
            [| for n in first..last -> n * gap |]

    let private lastDelay (detector: Timing) (latest: float) : float =
        (if detector.Period.IsSome then Memory else latest) + 11.0 * Panels.sigmaOf detector.Fwhm

    /// The intensity at each time, for each angle.
    let detected
        (work: Work)
        (path: Response)
        (channels: Channels)
        (detector: Timing)
        (times: float[])
        (angles: float[])
        : float[][] =
        let offsets = pulses detector (Array.min times) (Array.max times)
        requirePointsInMemory (float offsets.Length * float times.Length)
        let delays =
            Array.init (times.Length * offsets.Length) (fun i ->
                times[i / offsets.Length] + offsets[i % offsets.Length])
        let observe (width: int) (intensity: float[] -> float[]) =
            let values =
                if detector.Fwhm > 1e-12 then
                    let integrand = { Sample = intensity >> sampled; Periods = beats path }
                    Panels.smooth (Work.quiet work) integrand width (Panels.sigmaOf detector.Fwhm) delays
                else
                    intensity delays
            Array.init width (fun k ->
                let sums = Array.zeroCreate times.Length
                for i in 0 .. times.Length - 1 do
                    for pulse in i * offsets.Length .. (i + 1) * offsets.Length - 1 do
                        sums[i] <- sums[i] + values[pulse * width + k]
                sums)
        observed (work, path, channels) (lastDelay detector (Array.max times), float delays.Length) observe angles

    /// ∫ intensity dt over a window, with t in lifetimes: one number for each angle.
    let counted
        (work: Work)
        (path: Response)
        (channels: Channels)
        (detector: Timing)
        (opens: float, closes: float)
        (angles: float[])
        : float[][] =
        let offsets = pulses detector opens closes
        let sigma = Panels.sigmaOf detector.Fwhm
        let latest =
            List.min [ opens + Memory + 11.0 * sigma; lastDelay detector closes; TimeTransform.Horizon ]

        let passed (x: float) =
            if sigma > 0.0 then normalCdf (x / sigma)
            elif x > 0.0 then 1.0
            else 0.0
        let gate (delay: float) =
            offsets
            |> Array.sumBy (fun offset -> passed (delay - opens - offset) - passed (delay - closes - offset))

        // Panels end where the gate opens or closes, and close in on t = 0, where a superradiant flash may be very short.
        let edges =
            [ 0.0
              latest
              yield! [ for n in 1..12 -> latest / 4.0 ** float n ]
              for offset in offsets do
                  for blur in [ -5.0; 0.0; 5.0 ] do
                      yield! [ opens + offset + blur * sigma; closes + offset + blur * sigma ] ]
            |> List.filter (fun edge -> edge >= 0.0 && edge <= latest)
            |> List.distinct
            |> List.sort

        let stretches =
            List.pairwise edges |> List.filter (fun (a, b) -> sigma > 0.0 || gate (0.5 * (a + b)) > 0.0)
        let observe (width: int) (intensity: float[] -> float[]) =
            let totals = Array.zeroCreate width
            let sample (nodes: float[]) =
                let gates = Array.map gate nodes
                sampled (intensity nodes |> Array.mapi (fun i value -> gates[i / width] * value))
            let integrand = { Sample = sample; Periods = beats path }
            Panels.integrate (Work.quiet work) integrand width 1.0 stretches (fun _ weights values ->
                for node in 0 .. weights.Length - 1 do
                    Sums.addScaled weights[node] (values.AsSpan(node * width, width)) (totals.AsSpan()))
            Array.chunkBySize 1 totals
        observed (work, path, channels) (latest, 15.0 * float edges.Length) observe angles
