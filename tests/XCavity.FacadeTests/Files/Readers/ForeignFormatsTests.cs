using System.Text;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class ForeignFormatsTests
{
    public static void FormatsThatAreNotReadAreNamed()
    {
        Refused(() => Fit("RAW4.00\0\0\u0001"u8.ToArray(), ""), "Bruker .raw", ".uxd");
        Refused(() => Fit(Zip(("Experiment0/DataContainer.xml", "", 1)), ""), ".brml");
        Refused(() => Fit(Zip(("Data0/Profile0.txt", "", 1)), ""), ".rasx", ".ras.");
        Refused(
            () => Fit(string.Concat(Enumerable.Range(0, 512).Select(i => $"{50_000 + i * 37 % 211}\n")), ""),
            "unfolded Mössbauer",
            "512 channels"
        );
    }

    public static void EachBinaryFormatIsNamedByItsFirstBytesAndATitleIsNot()
    {
        foreach (
            var (start, name) in new[]
            {
                ("FI\0\0", "Rigaku .raw"),
                ("V3RD", ".rd"),
                ("V5RD", ".sd"),
                ("CPYA", "Origin"),
                ("MATLAB 5.0", ".mat"),
                ("\u0093NUMPY", ".npy"),
                ("\u001F\u008B", "gzip"),
                ("%PDF-1.4", "PDF"),
                ("\u0089PNG", "PNG"),
                ("II*\0", "TIFF"),
                ("MM\0*", "TIFF"),
                ("PK\u0003\u0004", "zip"),
            }
        )
        {
            Scratch.Refused(() => new Measured(Encoding.Latin1.GetBytes(start + "\0\u0001")).Data, name);
        }
        Assert.Equal(2, new Measured("RAW data of the film\n1 9\n2 7\n").Data.ToTable().RowCount);
    }
}
