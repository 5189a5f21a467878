using System.Text;

namespace XCavity;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class TextFile
{
    public static T Open<T>(string path, Func<FileStream, T> read)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return read(stream);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException || path.Length == 0)
        {
            throw InputException.Of(ErrorKind.NotFound, "there is no such file.", path, inner: error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"it cannot be read: {(Directory.Exists(path) ? "it is a folder." : error.Message)}",
                path,
                inner: error
            );
        }
    }

    public static byte[] ReadBytes(FileStream stream, string path, int mostMegabytes)
    {
        long most = mostMegabytes * 1_000_000L;
        using var content = new MemoryStream(stream.CanSeek && stream.Length <= most ? (int)stream.Length : 0);
        byte[] buffer = new byte[1 << 16];
        while (!(stream.CanSeek && stream.Length > most) && content.Length <= most)
        {
            int count = stream.Read(buffer);
            if (count == 0)
                return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
            content.Write(buffer, 0, count);
        }

        throw InputException.Of(
            ErrorKind.TooLarge,
            $"its size is past the limit of {mostMegabytes} MB for such a file.",
            path
        );
    }

    public static string Read(string path, int mostMegabytes) =>
        Decode(Open(path, stream => ReadBytes(stream, path, mostMegabytes)), path);

    /// <summary>A byte-order mark decides; then UTF-16 by its zero bytes; then UTF-8 if it is valid; else Shift-JIS or Windows-1252.</summary>
    public static string Decode(ArraySegment<byte> bytes, string path)
    {
        int Zeros(int parity) =>
            Enumerable.Range(0, Math.Min(bytes.Count, 200) / 2).Count(i => bytes[2 * i + parity] == 0);
        int pairs = Math.Min(bytes.Count, 200) / 2;
        Encoding unmarked = bytes switch
        {
            _ when 2 * Zeros(1) > pairs => Encoding.Unicode,
            _ when 2 * Zeros(0) > pairs => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes.AsSpan()) => Encoding.UTF8,
            // Japanese punctuation, kana and Greek begin with bytes that Western text has next to no use for.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(
                bytes.AsSpan().ContainsAnyInRange((byte)0x81, (byte)0x83) ? 932 : 1252
            )!,
        };
        Encoding[] marked =
        [
            Encoding.UTF32,
            new UTF32Encoding(true, true),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
        ];
        Encoding? byMark = Array.Find(marked, each => bytes.AsSpan().StartsWith(each.Preamble));
        string text = (byMark ?? unmarked)
            .GetString(bytes.AsSpan(byMark is null ? 0 : byMark.Preamble.Length))
            .TrimEnd('\0', '\u001A')
            .TrimStart('\uFEFF');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw InputException.Of(ErrorKind.Unreadable, "it is no text file. Save it as plain text or CSV.", path)
            : text;
    }

    /// <summary>The lines of a text one by one, so that they are never all held.</summary>
    public static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();
}
