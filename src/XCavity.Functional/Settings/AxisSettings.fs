namespace XCavity.Functional

open System

/// The options that give axes.
module internal AxisSettings =
    /// What each axis of `Heading.axes` measures, for a sample.
    let scaleOf (heading: Heading) (sample: Sample) : Scale =
        match heading with
        | _ when heading = Heading.angle -> Scales.angles (Some sample)
        | _ when heading = Heading.time -> Scales.times sample
        | _ when heading = Heading.depth -> Scales.depths
        | _ when heading = Heading.energy -> Scales.energies
        | _ -> Scales.detunings sample

    let private along (heading: Heading) (help: string) : Setting<Axis<'U>> =
        Syntax.axis (scaleOf heading) None |> Setting.create heading.Option "AXIS" help

    let detuning: Setting<Axis<gamma>> =
        along Heading.detuning "detunings in linewidths γ; also mm/s, neV, eV"
    let doppler: Setting<Axis<gamma>> =
        along Heading.doppler "how far the drive moves the reference's lines up, in γ; also mm/s"
    let time: Setting<Axis<ns>> = along Heading.time "times after the pulse in ns; also tau"
    let depth: Setting<Axis<nm>> = along Heading.depth "depths in nm, from the surface down"

    let energy: Setting<Axis<keV>> =
        Syntax.axis (scaleOf Heading.energy) None
        |> Syntax.convert (Axis.validateEnergies >> orRefuse) id
        |> Setting.create Heading.energy.Option "AXIS" "photon energies in keV; by default the resonance, or 14.4125"

    /// The angles of a file hold for its own photon energy, which may not be the sample's.
    let angle: Setting<Axis<mrad>> =
        let syntax = Syntax.axis (scaleOf Heading.angle) None
        let parse (name: string) (context: Context) (given: SettingValue) =
            match given with
            | Typed text when text.StartsWith '@' ->
                let table, _ = AxisText.file (context.Files.Table 1) (Scales.angles None) text
                match table.PhotonEnergy, context.Sample.PhotonEnergy with
                | Some taken, used when abs (taken / used - 1.0) > Orso.SameEnergy ->
                    context.Warn(
                        Warning.create
                            "other-energy"
                            $"{Text.quote text} was taken at {taken:G7} keV, but the sample is computed at {used:G8} keV. {Mention energy.Name} sets another."
                    )
                | _ -> ()
            | _ -> ()
            syntax.Parse name context given
        { syntax with Parse = parse }
        |> Setting.create
            Heading.angle.Option
            "AXIS"
            "grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode"

    /// A key of measurements only.
    let angleOffset: Setting<float<mrad>> =
        Syntax.number (fun _ -> Scales.angles None)
        |> Setting.create "angle-offset" "X" "the true angle less the nominal one"

    /// The sample as the first method of the options sees it, which is the one whose minima they name.
    let seen (options: Options) (need: Need) : Sample =
        Theory.seenBy (options.Find Theory.method |> Option.map List.head) need options.Sample

    /// The angles that are given, or else those that `suggest` gives for the sample.
    let angles (options: Options) (need: Need) (suggest: Sample -> Axis<mrad>) : Axis<mrad> =
        let sample = seen options need
        let nominal = options.Of(sample).FindOr(angle, fun () -> suggest sample)
        if not options.Context.IsMeasurement || nominal.Count = 1L then
            Axis.validateAngles nominal |> orRefuse |> ignore
        if options.Context.IsMeasurement then
            let offset = float (defaultArg (options.Find angleOffset) 0.0<mrad>)
            Listed(Axis.scaled nominal 1.0 |> Array.map (fun each -> max 0.0 (each + offset)))
        else
            nominal

    /// The default of what shows one angle.
    let firstMinimum (sample: Sample) : Axis<mrad> = Axis.single (orRefuse (Ranges.angle sample))

    /// `angles`, but a foil that the beam `crosses` is at 90° by default, in a measurement too.
    let anglesOrNormal (options: Options) (need: Need) (crosses: bool) (suggest: Sample -> Axis<mrad>) : Axis<mrad> =
        if crosses && Stacking.standsFree options.Sample && not (options.Has angle) then
            Axis.single (500.0<mrad> * Math.PI + defaultArg (options.Find angleOffset) 0.0<mrad>)
        else
            angles options need suggest
