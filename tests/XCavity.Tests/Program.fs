module XCavity.Tests.Program

open System
open System.Reflection
open Expecto

/// Each public static method of a class named ...Tests in the C# test library is a test.
[<Tests>]
let facade =
    [ for suite in typeof<XCavity.FacadeTests.Scratch>.Assembly.GetExportedTypes() do
          if suite.Name.EndsWith "Tests" then
              testList
                  suite.Name
                  [ for method in
                        suite.GetMethods(BindingFlags.Public ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly) do
                        if not method.IsSpecialName then
                            testCase method.Name (method.CreateDelegate<Action>().Invoke) ] ]
    |> testList "Facade"

[<EntryPoint>]
let main arguments =
    let options = [ No_Spinner; Parallel_Workers Environment.ProcessorCount ]
    match arguments with
    | [| "--manual" |] ->
        [ for struct (page, run) in XCavity.FacadeTests.DocumentationTests.CommandsByPage -> testCase page run.Invoke ]
        |> testList "The manual's commands"
        |> runTestsWithCLIArgs options [||]
    | _ -> runTestsInAssemblyWithCLIArgs options arguments
