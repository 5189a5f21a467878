/// r, t and the field of the layer formalism.
module XCavity.Tests.Support.Waves

open XCavity.Functional
open XCavity.Tests.Support

let polarization isPi = if isPi then Polarization.pi else Polarization.sigma

let r isPi angle sample =
    (LayerFormalism.rockingCurve (polarization isPi) [| angle |] sample |> orRaise)[0]

let t isPi angle sample =
    (LayerFormalism.transmission (polarization isPi) [| angle |] sample |> orRaise)[0]

let field angle detuning (depths: float list) sample =
    LayerFormalism.field angle detuning [| for z in depths -> z * 1.0<nm> |] sample |> orRaise
