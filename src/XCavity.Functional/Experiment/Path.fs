namespace XCavity.Functional

open System
open System.Collections.Concurrent
open System.Numerics

/// One of the things that the beam meets on its way to the detector.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal PathElement =
    /// The observable's own sample, at its angles and with its signal.
    | Sample
    /// A reference absorber: a foil at normal incidence, on a drive that moves its lines up by D.
    | Reference of foil: Sample

/// What one element, or a whole path, does to the light, as far as a time response needs to know.
[<NoEquality; NoComparison>]
type internal Response =
    {
        /// The amplitudes with k held fixed. If they are the same at every angle, one row may stand for all.
        Spectra: Work -> Channels -> Mesh -> Amplitudes
        /// The detuning that `Spectra` and `BareLines` count from.
        Origin: float
        BareLines: Lazy<Complex[]>
        /// Whether σ can turn into π.
        Mixes: Lazy<bool>
        /// Whether every polarization comes out as it went in.
        IsIsotropic: bool
        /// The intensity over |amplitude|², at an angle.
        Flux: float -> float
        /// b of `Fringes.nuclearDepths` for all that the light passes through, at an angle.
        Depth: float -> float
        /// The level scheme at an angle, where evolving that is faster than a Fourier transform.
        Scheme: (float -> LevelScheme) option
    }

/// The beam's path. Each element is a 2 × 2 matrix over σ and π at each detuning, and the path is their product, with
/// the first element on the right. Detunings count from the drive's shift D, so that every velocity asks a reference
/// for the same transmission.
module internal BeamPath =
    [<Literal>]
    let private MostKept = 64

    let requireReference (reference: Sample) (sample: Sample) : unit =
        if not (Stacking.standsFree reference) then
            refuse "The reference is a foil, so its stack ends in vacuum, as \"57SS 1000 | vacuum\"."
        match reference.Transition, Stacking.transition sample with
        | Some own, wanted when own <> wanted ->
            refuse
                $"The reference holds {own.Name} and the sample {wanted.Name}. Both need the same resonance, with the same nuclear data."
        | _ -> ()

    /// The response of a sample alone. Its solver must be that of the signal.
    let ofSample (signal: Signal) (solver: Solver) : Response =
        { Spectra = solver.Narrow
          Origin = 0.0
          BareLines = solver.BareLines
          Mixes = solver.Mixes
          IsIsotropic = false
          Flux =
            if signal.Kind.IsTransmission then
                Incidence.create solver.Stack false >> Transmission.flux
            else
                fun _ -> 1.0
          Depth =
            if signal.Kind.IsTransmission then
                sin >> Fringes.nuclearDepths false solver.Stack >> Array.sum
            else
                fun _ -> 0.0
          Scheme =
            match solver.Basis with
            | Basis.Levels(scheme, isSmall) when isSmall.Value -> Some scheme
            | _ -> None }

    /// An element at rest, with its detunings counted from D.
    let private seenFrom (doppler: float) (response: Response) : Response =
        { response with
            Spectra =
                fun work channels mesh ->
                    response.Spectra work channels { mesh with Detunings = Array.map ((+) doppler) mesh.Detunings }
            BareLines = lazy (response.BareLines.Value |> Array.map (fun line -> line - doppler)) }

    let private ofFoil (energy: float) (reference: Sample) : Response =
        let foil = OpticalStack.ofSample reference |> OpticalStack.atEnergy energy
        let route = foil, Chain.ofStack foil
        let isIsotropic = OpticalStack.isIsotropic foil
        // Straight ahead, isotropic nuclei scatter alike whatever their multipole.
        let form = if isIsotropic then Form.SmallAngle else Form.WideAngle
        let depth = Array.sum (Fringes.nuclearDepths false foil 1.0)
        let known = ConcurrentDictionary<Channels * float * int * float, Amplitudes>()
        let through (work: Work) (channels: Channels) (mesh: Mesh) =
            let compute _ =
                Transmission.spectra form work route channels { mesh with Angles = [| 0.5 * Math.PI |] }
            if known.Count > MostKept then
                known.Clear()
            // A transform's grid is fixed by its lift, its length and its first point.
            known.GetOrAdd((channels, mesh.Lift, mesh.Detunings.Length, mesh.Detunings[0]), valueFactory = compute)
        { Spectra = through
          Origin = 0.0
          BareLines = lazy (OpticalStack.lines foil |> Array.map Hyperfine.pole)
          Mixes = lazy (not isIsotropic)
          IsIsotropic = isIsotropic
          Flux = fun _ -> 1.0
          Depth = fun _ -> depth
          Scheme = None }

    /// The product of two matrices: a sum over the polarization of the light between the two elements.
    let private inSeries (first: Response) (second: Response) : Response =
        let spectra (work: Work) (channels: Channels) (mesh: Mesh) =
            let product = Array.zeroCreate<Complex> mesh.Count
            for between in
                (if first.IsIsotropic then
                     [ channels.Incoming ]
                 else
                     [ Polarization.sigma; Polarization.pi ]) do
                let a = first.Spectra work { channels with Analyzer = Some between } mesh
                let b = second.Spectra work { Incoming = between; Analyzer = Some channels.Reported } mesh
                for i in 0 .. product.Length - 1 do
                    product[i] <- product[i] + b[i % b.Count] * a[i % a.Count]
            Amplitudes.Of product
        { first with
            Spectra = spectra
            BareLines = lazy (Array.append first.BareLines.Value second.BareLines.Value)
            Mixes = lazy (first.Mixes.Value || second.Mixes.Value)
            IsIsotropic = first.IsIsotropic && second.IsIsotropic
            Flux = fun angle -> first.Flux angle * second.Flux angle
            Depth = fun angle -> first.Depth angle + second.Depth angle
            Scheme = None }

    /// The response of a whole path at each shift D of the drive, in γ.
    let response (path: PathElement list) (signal: Signal) (solver: Solver) : float -> Response =
        let own = ofSample signal solver
        let prepare (element: PathElement) : float -> Response =
            match element with
            | PathElement.Sample when path.Length = 1 -> fun _ -> own
            | PathElement.Sample -> fun doppler -> seenFrom doppler own
            | PathElement.Reference foil ->
                let moving = ofFoil (solver.Stack.WaveNumber * Constants.HbarC) foil
                fun _ -> moving
        let elements = List.map prepare path
        fun doppler -> { List.reduce inSeries [ for at in elements -> at doppler ] with Origin = doppler }
