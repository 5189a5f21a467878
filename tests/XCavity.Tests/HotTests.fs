module XCavity.Tests.HotTests

open System
open System.Reflection
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Hot"
        [ test "the build marks the kernels, so that they are optimized from their first call" {
              let isMarked (owner: Type) name =
                  owner.GetMethod(name, BindingFlags.Public ||| BindingFlags.NonPublic ||| BindingFlags.Instance)
                  |> nonNull
                  |> _.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
              Expect.isTrue (isMarked (VectorKernel.widest.GetType()) "Phase") "a kernel"
              Expect.isFalse (isMarked typeof<Observable> "get_Points") "other code"
          } ]
