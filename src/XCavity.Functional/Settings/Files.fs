namespace XCavity.Functional

/// How the core gets what an option names: a table after an @, or a sample. It reads no files itself.
[<NoEquality; NoComparison>]
type Files = internal { Table: int -> FileReader; Sample: string -> Result<Template, InputError> }

/// Ways to files.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Files =
    /// From a reader of tables that have at least so many columns, and one of a sample file or a stack.
    let create (table: int -> FileReader) (sample: string -> Result<Template, InputError>) : Files =
        { Table = table; Sample = sample }

    /// For a program that has no files. A sample can still be given as a stack.
    let none: Files = create (fun _ -> AxisText.noFiles) (Template.parse [])
