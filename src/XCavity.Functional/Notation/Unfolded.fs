namespace XCavity.Functional

open System

/// Recognizes what a Mössbauer spectrometer's multichannel analyser saves: whole counts on a high baseline, one for
/// each of 2ⁿ channels, with no velocities.
module internal Unfolded =
    /// A file may put a few numbers of its own before the counts.
    [<Literal>]
    let private Slack = 8

    let private areCounts (values: float[]) : bool =
        [ 7..13 ] |> List.exists (fun n -> abs (values.Length - (1 <<< n)) <= Slack)
        && (let inner = values[Slack .. values.Length - 1 - Slack]
            Array.forall Double.IsInteger inner
            && Array.min inner > max 20.0 (0.1 * Array.max inner)
            && inner <> Array.sort inner)

    let private areChannels (values: float[]) : bool =
        values |> Array.pairwise |> Array.forall (fun (a, b) -> b = a + 1.0) && abs (values[0] - 0.5) = 0.5

    /// What to tell the user, if a table looks so.
    let tryWarn (columns: DataColumn[]) : Warning option =
        let counts =
            match columns |> Array.map _.Cells with
            | cells when cells[0].Length > (1 <<< 13) + Slack -> [||]
            | [| channels; counts |] when columns[0].Unit = "" && areChannels channels -> counts
            | [| _; _ |] -> [||]
            | cells -> Array.transpose cells |> Array.concat |> Array.filter Double.IsFinite
        if columns.Length <= 16 && areCounts counts then
            Some(
                Warning.create
                    "unfolded-counts"
                    $"It looks like unfolded Mössbauer counts: {counts.Length} channels, and no velocities. Fold and calibrate it with the spectrometer's program, and export velocity and counts."
            )
        else
            None
