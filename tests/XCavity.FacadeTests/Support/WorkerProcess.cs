using System.Diagnostics;
using System.Text.Json;

namespace XCavity.FacadeTests;

/// <summary>Many command lines in one process of the command, which saves starting it for each.</summary>
internal sealed class WorkerProcess(Scratch scratch) : IDisposable
{
    private readonly Process process = scratch.Start("worker");
    private int calls;

    public int Id => process.Id;

    /// <summary>The refusal or else null, and the warnings. The words are a command, its operand, and options with their values.</summary>
    public (string? Error, string[] Warnings) Run(IReadOnlyList<string> words)
    {
        static bool IsOption(string word) => word is ['-', '-', >= 'a' and <= 'z', ..];
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                id = ++calls,
                forget = new[] { calls - 1 },
                command = words[0],
                folder = scratch.Folder,
                operands = words.Skip(1).TakeWhile(word => !IsOption(word)),
                document = (string?)null,
                options = words
                    .Zip([.. words.Skip(1), ""])
                    .Where(pair => IsOption(pair.First))
                    .Select(pair => new[] { pair.First[2..], IsOption(pair.Second) ? "" : pair.Second }),
                tables = new { },
            }
        );
        process.StandardInput.BaseStream.Write([.. BitConverter.GetBytes(json.Length), .. new byte[8], .. json]);
        process.StandardInput.BaseStream.Flush();
        JsonElement answer = Receive();
        while (answer.TryGetProperty("progress", out _))
            answer = Receive();
        return answer.TryGetProperty("error", out JsonElement error)
            ? (error.GetString(), [])
            : (null, answer.GetProperty("warnings").Deserialize<string[]>()!);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private JsonElement Receive()
    {
        byte[] Read(long count)
        {
            byte[] bytes = new byte[count];
            process.StandardOutput.BaseStream.ReadExactly(bytes);
            return bytes;
        }

        byte[] lengths = Read(12);
        JsonElement answer = JsonElement.Parse(Read(BitConverter.ToInt32(lengths)));
        Read(BitConverter.ToInt64(lengths, 4));
        return answer;
    }
}
