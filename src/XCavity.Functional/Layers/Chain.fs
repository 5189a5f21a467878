namespace XCavity.Functional

open System.Collections.Generic
open System.Numerics

/// One step on the way through a stack.
type internal Link =
    | Uniform of medium: int * thickness: float
    | Rough of upper: int * lower: int * sigma: float
    /// A thin sheet of one species, with a² = k²·S·thickness.
    | Sheet of kind: int * weight: float
    | Periodic of count: int * period: Link[]
    /// A stretch without nuclei, folded into one matrix per angle: an index into `Program.Stretches`.
    | Folded of stretch: int

/// A stack cut open at chosen depths.
type internal Section =
    {
        /// From the top down.
        Links: Link[]
        /// For each link, the first one that equals it.
        Firsts: int[]
        /// For each depth, the number of links above it.
        Nodes: int[]
        /// The depth at which the links begin.
        Start: float
    }

/// A chain arranged for spectra: only `Steps` depends on the detuning.
type internal Program = { Steps: Link[]; Stretches: Link[][] }

/// A stack as a list of links, from the top down.
module internal Chain =
    /// Graded slices begin above the surface; a slab of ambient with negative thickness leads back to z = 0.
    let private fromSurface (stack: OpticalStack) : Link[] =
        if stack.Top < 0.0 then [| Uniform(0, stack.Top) |] else [||]

    /// From z = 0 to the substrate, link by link.
    let flat (stack: OpticalStack) : Link[] =
        let links = List(fromSurface stack)
        let mutable above = 0

        for slab in Array.append stack.Slabs (Option.toArray stack.Substrate) do
            if slab.Sigma > 0.0 && slab.Medium <> above then
                links.Add(Rough(above, slab.Medium, slab.Sigma))

            if slab.Thickness > 0.0 then
                links.Add(Uniform(slab.Medium, slab.Thickness))

            above <- slab.Medium

        links.ToArray()

    /// The thicknesses of the first links, for as long as they are a medium over again.
    let leading (stack: OpticalStack) (medium: int) (links: Link[]) : float[] =
        links
        |> Seq.map (function
            | Uniform(own, thickness) when stack.Media[own].Chi = stack.Media[medium].Chi -> Some thickness
            | _ -> None)
        |> Seq.takeWhile Option.isSome
        |> Seq.choose id
        |> Array.ofSeq

    /// The same for the last links and the substrate, from the bottom up.
    let trailing (stack: OpticalStack) (links: Link[]) : float[] =
        match stack.Substrate with
        | Some substrate -> leading stack substrate.Medium (Array.rev links)
        | None -> [||]

    /// Layers at the bottom that are the substrate over again reflect nothing, so these links leave them out.
    let trimmed (stack: OpticalStack) : Link[] =
        let links = flat stack
        Array.take (links.Length - (trailing stack links).Length) links

    /// The same links, with long repeats marked as periodic.
    let compress (links: Link[]) : Link[] =
        Periods.find 12 links.Length (fun i j -> links[i].Equals links[j])
        |> Array.map (fun run ->
            if run.Count = 1 then
                links[run.Start]
            else
                Periodic(run.Count, Array.sub links run.Start run.Period))

    let ofStack (stack: OpticalStack) : Link[] = compress (flat stack)

    /// For each link, the first one that equals it.
    let firsts (links: Link[]) : int[] =
        let seen = Dictionary<Link, int>()
        links |> Array.mapi (fun i link -> if seen.TryAdd(link, i) then i else seen[link])

    /// Cuts a smooth stack at depths in any order, also in the ambient and the substrate, and puts `insert i` there.
    /// A depth below a mirror lands on it.
    let cut (stack: OpticalStack) (depths: float[]) (insert: int -> Link option) : Section =
        let order = Array.init depths.Length id
        System.Array.Sort(Array.copy depths, order)
        let links, nodes = List(), Array.zeroCreate depths.Length
        let start = Array.fold min stack.Top depths
        let mutable next = 0
        let mutable top = start

        let add medium thickness =
            if thickness > 0.0 then
                links.Add(Uniform(medium, thickness))

        let endless =
            { Medium = (stack.Substrate |> Option.fold (fun _ substrate -> substrate.Medium) -1)
              Thickness = infinity
              Sigma = 0.0 }

        for slab in
            Array.concat
                [ [| { Medium = 0; Thickness = stack.Top - start; Sigma = 0.0 } |]; stack.Slabs; [| endless |] ] do
            let mutable passed = 0.0

            while next < order.Length && depths[order[next]] - top <= slab.Thickness do
                let offset = max passed (depths[order[next]] - top)
                add slab.Medium (if slab.Medium < 0 then 0.0 else offset - passed)
                passed <- offset
                nodes[order[next]] <- links.Count
                insert order[next] |> Option.iter links.Add
                next <- next + 1

            if slab.Thickness < infinity then
                add slab.Medium (slab.Thickness - passed)
                top <- top + slab.Thickness

        { Links = links.ToArray()
          Firsts = firsts (links.ToArray())
          Nodes = nodes
          Start = start }

    /// From z = 0 to the substrate, with a sheet at each depth inside the stack.
    let withSheets (stack: OpticalStack) (depths: float[]) (sheet: int -> Link) : Link[] =
        Array.append (fromSurface stack) (cut stack depths (sheet >> Some)).Links

    let rec transfer (wave: Incidence) (link: Link) : Transfer =
        match link with
        | Uniform(medium, thickness) -> Transfer.slab wave medium (Incidence.root wave medium) thickness
        | Rough(upper, lower, sigma) -> Transfer.rough wave upper lower sigma
        | Sheet(kind, weight) -> Transfer.sheet wave kind weight
        | Periodic(count, period) -> Transfer.power (fold wave period) count
        | Folded _ -> invalidArg (nameof link) "A folded stretch has a meaning only inside its program."

    /// The links as one matrix.
    and fold (wave: Incidence) (links: Link[]) : Transfer =
        let mutable whole = if links.Length = 0 then Transfer.identity else transfer wave links[0]

        for i in 1 .. links.Length - 1 do
            whole <- Transfer.compose whole (transfer wave links[i])

        whole

    /// r at z = 0 and t at the top of the substrate, for an incident amplitude of 1.
    let amplitudes (wave: Incidence) (links: Link[]) : struct (Complex * Complex) =
        let bottom = Transfer.outgoing wave wave.Stack.Substrate
        let struct (top, transmitted) =
            Transfer.climb (links.Length, fun i -> transfer wave links[i]) (bottom, bottom.U) (fun t _ _ _ ratio ->
                t * ratio)
        let scale = Transfer.unitIncidence wave top
        struct (scale * top.U - 1.0, scale * transmitted * Incidence.toSubstrate wave)

    /// Sets the stretches without nuclei apart.
    let program (stack: OpticalStack) (links: Link[]) : Program =
        let holdsNuclei medium = stack.Media[medium].Nuclei.Length > 0
        let stretches = List()

        let rec resonates link =
            match link with
            | Uniform(medium, _) -> holdsNuclei medium
            | Rough(upper, lower, _) -> holdsNuclei upper || holdsNuclei lower
            | Sheet _ -> true
            | Periodic(_, period) -> Array.exists resonates period
            | Folded _ -> false

        let rec arrange (links: Link[]) : Link[] =
            let steps, pending = List(), List()

            let flush () =
                if pending.Count > 0 then
                    steps.Add(Folded stretches.Count)
                    stretches.Add(pending.ToArray())
                    pending.Clear()

            for link in links do
                if resonates link then
                    flush ()

                    match link with
                    | Periodic(count, period) -> steps.Add(Periodic(count, arrange period))
                    | _ -> steps.Add link
                else
                    pending.Add link

            flush ()
            steps.ToArray()

        let steps = arrange links
        { Steps = steps; Stretches = stretches.ToArray() }
