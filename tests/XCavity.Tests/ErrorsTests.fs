module XCavity.Tests.ErrorsTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Errors"
        [ test "an error has its kind" {
              let kind result = (Expect.wantError result "refused": InputError).Kind
              Expect.equal (kind (Sample.parse "Pt 3 | (C 2 | Si")) ErrorKind.Unreadable "a bracket"
              Expect.equal (kind (Sample.parse "Pt -3 | Si")) ErrorKind.Invalid "a thickness"
              Expect.equal (kind (Green.levelScheme 2501 (mrad 3.0) Paper.eit)) ErrorKind.TooLarge "the levels"
              Expect.equal
                  (kind (MirrorCavity.cavity [ 1 ] (mrad 3.0) Paper.eit))
                  ErrorKind.Unsupported
                  "the closed forms"
              Expect.equal (kind (AxisText.numbers AxisText.noFiles "@absent.dat")) ErrorKind.NotFound "a file"
          }

          test "an error has its place, apart from its cause" {
              let error = Expect.wantError (DataTable.parse "scan.dat" None 2 "1 2\n3 4\n5 6 7\n8 9\n") "refused"
              Expect.equal (error.File, error.Line) (Some "scan.dat", Some 3) "the place"
              Expect.equal error.Message ("scan.dat: line 3: " + error.Cause) "the message"
              let option = Expect.wantError (named "rocking" [ "angle", "2:x:4" ] Paper.eit) "refused"
              Expect.equal option.Option (Some "angle") "the option"
              let thrown =
                  Expect.throwsC (fun () -> XCavity.SampleModel.ParseYaml("stack: Pt\nenergy: 900").Sample |> ignore) id
              Expect.equal (thrown :?> XCavity.InputException).Line (System.Nullable 2) "the line in C#"
          } ]
