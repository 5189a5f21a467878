/// Compiling the command as it runs takes longer than most of its work. So a packed tool carries a second copy of its
/// assemblies, compiled ahead of time. Such code loads on one platform only, and any other runs the portable copy.
module internal XCavity.Cli.Launcher

open System
open System.IO
open System.Reflection
open System.Runtime.InteropServices
open System.Runtime.Loader

type private Precompiled(folder: string) =
    inherit AssemblyLoadContext("precompiled")

    override this.Load(name: AssemblyName) : Assembly | null =
        let path = Path.Join(folder, String.Concat(name.Name, ".dll"))
        if File.Exists path then this.LoadFromAssemblyPath path else null

[<EntryPoint>]
let launch (arguments: string[]) : int =
    let folder = Path.Join(AppContext.BaseDirectory, "precompiled", RuntimeInformation.RuntimeIdentifier)
    let this = Assembly.GetExecutingAssembly()

    if Directory.Exists folder && AssemblyLoadContext.GetLoadContext this = AssemblyLoadContext.Default then
        let entry = nonNull (Precompiled(folder).LoadFromAssemblyName(this.GetName()).EntryPoint)
        unbox (entry.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [| arguments |], null))
    else
        Program.main arguments
