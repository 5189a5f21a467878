namespace XCavity.Functional

/// Asks the data whether a scale of 1 or a background of 0, which nobody gave, is wrong. The other parameters have
/// already bent to make up for it, so this is a score test: one step of Gauss-Newton with the factor set free.
module internal AssumedFactors =
    /// For a new direction d of the weighted model: the step along it, and the cost that this gains. With C = (JᵀJ)⁻¹,
    /// only d − J C Jᵀd is new, since the parameters can do the rest.
    let private freed
        (slopes: float[][], covariance: float[,])
        (residuals: float[])
        (direction: float[])
        : float * float =
        let inner = LeastSquares.inner
        let overlaps = slopes |> Array.map (inner direction)
        let follows = slopes |> Array.mapi (fun i _ -> inner covariance[i, *] overlaps)
        let novel =
            direction
            |> Array.mapi (fun row d -> d - inner follows (slopes |> Array.map (fun column -> column[row])))
        let step = -inner novel residuals / inner novel novel
        step, step * step * inner novel novel

    /// The warnings for a measurement whose points begin at `start` among all residuals. `slopes` are the columns of J.
    let warnings
        (slopes: float[][], covariance: float[,])
        (residuals: float[])
        (start: int)
        (values: Map<string, float>)
        (shape: float[])
        (measurement: Measurement)
        : Warning list =
        let model (variant: Measurement) =
            Measurement.withFactors (Measurement.factors values variant shape) shape
        let best = model measurement
        // The residuals are in units of their noise, which for the log cost is the scatter that the fit has found.
        let weight =
            sqrt (
                LeastSquares.cost (Array.sub residuals start shape.Length)
                / LeastSquares.cost (Costs.residuals measurement.Data best)
            )
        let scatter = max 1.0 (LeastSquares.cost residuals / float residuals.Length)
        // How many times the change to a variant the data ask for, if that is beyond 4σ.
        let wanted (variant: Measurement) =
            let direction = Array.zeroCreate residuals.Length
            Array.map2
                (fun a b -> weight * (a - b))
                (Costs.evened measurement.Data (model variant))
                (Costs.evened measurement.Data best)
            |> fun own -> own.CopyTo(direction, start)
            let step, gain = freed (slopes, covariance) residuals direction
            if gain > 16.0 * scatter then step else 0.0
        let isAssumed (key: string) (factor: Factor) =
            factor.IsFixed && Measurement.isDefault key factor measurement
        let faintest = max (1e-12 * Array.max best) (Array.min best)
        // Each variant is off by a thousandth. Less than that is within the accuracy of the model.
        [ if
              isAssumed "scale" measurement.Scale
              && abs (wanted { measurement with Scale = Factor.Fixed 1.001 }) > 1.0
          then
              Warning.plain
                  "assumed-scale"
                  "Its scale is taken as 1, but the data ask for another, which would change the values or their errors. Give scale: auto."
          if
              isAssumed "background" measurement.Background
              && wanted { measurement with Background = Factor.Fixed(1e-3 * faintest) } > 1.0
          then
              Warning.plain
                  "assumed-background"
                  "Its background is taken as 0, but the data ask for more, which would change the values or their errors. Give background: auto." ]
