using System.Text.Json;

namespace XCavity;

/// <summary>A level scheme's operators as JSON. Each matrix is {"re": rows, "im": rows}, with the ground state first.</summary>
internal static class OperatorFile
{
    public static void Write(string path, ResultTable table, LevelScheme scheme, F.Operators operators)
    {
        if (TextFile.Extension(path) != ".json")
            throw new InputException($"{path}: operators are written as JSON. Name the file .json.");

        var header = new ResultTable("operators", [], table.Columns)
        {
            Definition = table.Definition,
            Settings = table.Settings,
            Notes = table.Notes,
            WarningDetails = table.WarningDetails,
        };
        AtomicFile.Write(path, stream => JsonFile.WriteObject(header, stream, json =>
            {
                json.WriteStartObject("operators");
                json.WriteNumber("lifetime_ns", scheme.Sample.LifetimeNanoseconds!.Value);
                json.WriteNumber("r0_re", scheme.Background.Real);
                json.WriteNumber("r0_im", scheme.Background.Imaginary);
                foreach (
                    var (name, matrix) in new[]
                    {
                        ("hamiltonian", operators.Hamiltonian),
                        ("drive", operators.Drive),
                        ("readout", operators.Readout),
                    }
                )
                {
                    json.WritePropertyName(name);
                    WriteMatrix(json, matrix);
                }

                json.WriteStartArray("jumps");
                operators.Jumps.ToList().ForEach(jump => WriteMatrix(json, jump));
                json.WriteEndArray();
                json.WriteEndObject();
            }));
    }

    private static void WriteMatrix(Utf8JsonWriter json, Complex[,] matrix)
    {
        json.WriteStartObject();
        foreach (string part in new[] { "re", "im" })
        {
            json.WriteStartArray(part);
            for (int i = 0; i < matrix.GetLength(0); i++)
            {
                json.WriteStartArray();
                for (int j = 0; j < matrix.GetLength(1); j++)
                    json.WriteNumberValue(part == "re" ? matrix[i, j].Real : matrix[i, j].Imaginary);
                json.WriteEndArray();
                // The writer holds all that is not flushed in one array, which ends at 2 GB.
                if (json.BytesPending > 1 << 16)
                    json.Flush();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
