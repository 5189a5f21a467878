namespace XCavity.Functional

open System.Numerics

/// The timing of a detector at a pulsed source. Start from `Detector.ideal`.
type Detector = internal { Blur: float<ns>; Gap: float<ns> option; Offset: float<ns> }

/// Describing a detector. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Detector =
    /// It responds at once, and sees a single pulse.
    let ideal: Detector = { Blur = 0.0<ns>; Gap = None; Offset = 0.0<ns> }

    /// Its time response is a Gaussian of this FWHM.
    let withResolution (fwhm: float<ns>) (detector: Detector) : Detector = { detector with Blur = fwhm }

    /// Pulses come so far apart, and the light of all others adds in.
    let withBunchSpacing (spacing: float<ns>) (detector: Detector) : Detector = { detector with Gap = Some spacing }

    /// The true time less the nominal one. Before a true time of 0 there is no light.
    let withOffset (offset: float<ns>) (detector: Detector) : Detector = { detector with Offset = offset }

    let internal settings (detector: Detector) : (string * string) list =
        [ if detector.Offset <> 0.0<ns> then
              "time-offset", Text.number (float detector.Offset)
          if detector.Blur <> 0.0<ns> then
              "time-resolution", Text.number (float detector.Blur)
          for gap in Option.toList detector.Gap do
              "bunch-spacing", Text.number (float gap) ]

/// A detector in lifetimes.
type internal Timing = { Resolution: float; BunchSpacing: float option }

/// What a detector sees of the delayed response at one angle. Time is in lifetimes.
module internal Detection =
    /// The intensity decays at least as e^(−t), so what is older than this is below 1e-10.
    [<Literal>]
    let private Memory = 24.0

    /// For a lifetime in ns.
    let timing (lifetime: float) (detector: Detector) : Timing =
        requireRange "The time resolution in ns" 0.0 (100.0 * lifetime) (float detector.Blur)
        requireRange "The time offset in ns" (-100.0 * lifetime) (100.0 * lifetime) (float detector.Offset)
        detector.Gap
        |> Option.iter (float >> requireRange "The bunch spacing in ns" (Memory * lifetime / 1e4) 1e30)
        { Resolution = float detector.Blur / lifetime
          BunchSpacing = detector.Gap |> Option.map (fun gap -> float gap / lifetime) }

    /// r(t) in each detected channel, as a function of times up to `latest`.
    let amplitudes
        (work: Work)
        (solver: Solver)
        (channels: Channels)
        (angle: float)
        (latest: float)
        : float[] -> Complex[] list =
        if solver.EvolvesDirectly() then
            let scheme = solver.Scheme angle
            fun times -> LevelScheme.decayed work channels times scheme
        else
            // The transform is taken around the middle of the lines, which an isomer shift may put 10⁷ γ off.
            let poles = solver.Poles.Value
            let positions = poles |> Array.map _.Real
            let centre = round (0.5 * (Array.min positions + Array.max positions) / 100.0) * 100.0
            let reach = poles |> Array.map (fun pole -> (pole - centre).Magnitude) |> Array.max
            let e = channels.Incoming
            let keepsItsPolarization = not solver.Mixes.Value && (e.Sigma = Complex.Zero || e.Pi = Complex.Zero)

            let responses =
                [ for outgoing in List.truncate (if keepsItsPolarization then 1 else 2) channels.Detected do
                      let spectrum lift detunings =
                          solver.Narrow
                              (Work.quiet work)
                              { channels with Analyzer = Some outgoing }
                              { Angles = [| angle |]; Detunings = Array.map ((+) centre) detunings; Lift = lift }

                      let response = TimeTransform.response spectrum reach latest
                      fun time -> response time * expI (real (-(centre + solver.Frame) * time)) ]

            fun times -> responses |> List.map (fun response -> Array.map response times)

    let private power (channels: Complex[] list) : float[] =
        channels |> List.map (Array.map abs2) |> List.reduce (Array.map2 (+))

    /// The transform's amplitudes are good to about 1e-8 of the strongest, or of 1.
    let noise (intensities: float[]) : float = 1e-8 * sqrt (Array.fold max 1.0 intensities)

    let private sampled (intensities: float[]) : Sampled =
        { Values = intensities; Noise = noise intensities; Probes = [] }

    /// The delays since each pulse whose light can still reach the detector between these times.
    let private pulses (detector: Timing) (earliest: float) (latest: float) : float[] =
        match detector.BunchSpacing with
        | None -> [| 0.0 |]
        | Some gap ->
            let blur = 5.0 * Panels.sigmaOf detector.Resolution
            let first, last = ceil (-(latest + blur) / gap), max 0.0 (floor ((Memory + blur - earliest) / gap))
            requirePointsInMemory (last - first)
            [| for n in first..last -> n * gap |]

    /// The intensity of one pulse at any delay, 0 before it and long after it.
    let private single
        (work: Work)
        (solver: Solver)
        (channels: Channels)
        (angle: float)
        (latest: float)
        : float[] -> float[] =
        let response, flux = amplitudes work solver channels angle (max 0.0 latest), solver.Flux angle

        fun delays ->
            let values =
                power (response (delays |> Array.map (fun delay -> System.Math.Clamp(delay, 0.0, max 0.0 latest))))
            values
            |> Array.mapi (fun i value -> if delays[i] < 0.0 || delays[i] > latest then 0.0 else flux * value)

    let private lastDelay (detector: Timing) (latest: float) : float =
        (if detector.BunchSpacing.IsSome then Memory else latest)
        + 11.0 * Panels.sigmaOf detector.Resolution

    let detected
        (work: Work)
        (solver: Solver)
        (channels: Channels)
        (detector: Timing)
        (times: float[])
        (angle: float)
        : float[] =
        let offsets = pulses detector (Array.min times) (Array.max times)
        requirePointsInMemory (float offsets.Length * float times.Length)
        let intensity = single work solver channels angle (lastDelay detector (Array.max times))
        let delays = times |> Array.collect (fun time -> offsets |> Array.map ((+) time))

        let values =
            if detector.Resolution > 1e-12 then
                Panels.smooth (Work.quiet work) (intensity >> sampled) 1 (Panels.sigmaOf detector.Resolution) delays
            else
                intensity delays

        values |> Array.chunkBySize offsets.Length |> Array.map Array.sum

    /// ∫ intensity dt over a window, with t in lifetimes.
    let counted
        (work: Work)
        (solver: Solver)
        (channels: Channels)
        (detector: Timing)
        (opens: float, closes: float)
        (angle: float)
        : float =
        let offsets, sigma = pulses detector opens closes, Panels.sigmaOf detector.Resolution
        let latest =
            List.min [ opens + Memory + 11.0 * sigma; lastDelay detector closes; TimeTransform.Horizon ]
        let intensity = single work solver channels angle latest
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

        let total = ref 0.0
        let sample (nodes: float[]) =
            sampled (Array.map2 (fun delay value -> gate delay * value) nodes (intensity nodes))
        Panels.integrate
            (Work.quiet work)
            sample
            1
            1.0
            (List.pairwise edges |> List.filter (fun (a, b) -> sigma > 0.0 || gate (0.5 * (a + b)) > 0.0))
            (fun _ weight values row -> total.Value <- total.Value + weight * values[row])
        total.Value
