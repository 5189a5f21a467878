using System.Globalization;

namespace XCavity;

/// <summary>Tells contents apart that differ by accident. .NET's own hashes need OpenSSL, which a cluster's nodes may lack.</summary>
internal static class Fingerprint
{
    /// <summary>The 64-bit FNV-1a hash, as 16 hexadecimal digits.</summary>
    public static string Of(ReadOnlySpan<byte> content)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (byte each in content)
            hash = unchecked((hash ^ each) * 0x100000001b3);
        return hash.ToString("x16", CultureInfo.InvariantCulture);
    }
}
