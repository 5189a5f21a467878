/// The constants with which the paper's table is reproduced.
module XCavity.Tests.Support.Paper

open XCavity.Functional
open XCavity.Tests.Support

let private index name delta beta = Material.ofIndex name delta beta |> orRaise
let platinum, carbon, iron =
    index "Pt" 1.71237e-05 2.5171e-06, index "C" 2.2567e-06 1.234e-09, index "Fe" 7.3257e-06 3.341e-07
let silicon = Bulk(index "Si" 2.33e-06 1.75e-08, 0.0<nm>)
let iron57 = iron |> Material.withStrength "57Fe" 0.000110795 |> orRaise

let twoLayers (upper, lower) above below =
    Sample.create
        [ layer platinum 3.0
          layer carbon above
          layer upper 3.0
          layer carbon 6.5
          layer lower 3.0
          layer carbon below
          layer platinum 10.0 ]
        silicon
    |> orRaise

let eit, nonEit = twoLayers (iron57, iron57) 10.5 21.0, twoLayers (iron57, iron57) 20.0 11.5
let example = Sample.create [ layer iron 14.0; layer iron57 0.5; layer iron 14.0 ] Mirror |> orRaise
let single nuclei =
    Sample.create
        [ layer platinum 2.3; layer carbon 16.0; layer nuclei 0.6; layer carbon 16.0; layer platinum 13.0 ]
        silicon
    |> orRaise
