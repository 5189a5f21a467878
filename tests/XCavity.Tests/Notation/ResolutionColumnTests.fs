module XCavity.Tests.ResolutionColumnTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let private read (names: string) =
    orRefuse (DataTable.parse "a" None 2 $"{names}\n0.1,9,3,0.02\n0.2,4,2,0.05\n")

let private sigmas (table: DataTable) =
    table.TryRole [ ColumnRole.Resolution ] |> Option.map _.Cells

[<Tests>]
let tests =
    testList
        "ResolutionColumn"
        [ test "a named resolution is a standard deviation, unless its name says FWHM" {
              let perFwhm = 1.0 / sqrt (8.0 * log 2.0)
              for names, expected in
                  [ "Q,R,dR,dQ", [ 0.02; 0.05 ]
                    "Qz (1/Ang),R,sR,sQz (1/Ang)", [ 0.02; 0.05 ]
                    "q,R,R_err,q_err", [ 0.02; 0.05 ]
                    "2theta_deg,I,error,resolution_deg", [ 0.02; 0.05 ]
                    "theta,I,error,sigma(theta)", [ 0.02; 0.05 ]
                    "Q,R,dR,dQ (FWHM)", [ 0.02 * perFwhm; 0.05 * perFwhm ]
                    "Q,R,dR,dQ_fwhm", [ 0.02 * perFwhm; 0.05 * perFwhm ]
                    "Q,R,dR,dQ/Q", [ 0.002; 0.01 ]
                    "Q,R,dR,dQ/Q (%)", [ 2e-5; 1e-4 ] ] do
                  allNear 1e-12 (Expect.wantSome (sigmas (read names)) names) expected
              for names in [ "Q,R,dR,monitor"; "v,R,dR,dv"; "theta,R,dR,dQ" ] do
                  Expect.isNone (sigmas (read names)) names
          }

          test "it is never the error of the signal, and stays when other columns are chosen" {
              Expect.equal (DataColumns.series (read "Q,R,sigma_Q,dR") []).Sigma.Value.Title "dR" "the error"
              let chosen = orRefuse (DataTable.select [ "1"; "2"; "3" ] (read "Q,R,dR,dQ"))
              Expect.equal (sigmas chosen) (Some [| 0.02; 0.05 |]) "the resolution"
          } ]
