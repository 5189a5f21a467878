using System.Text;

namespace XCavity.FacadeTests;

public static class ForeignFormatsTests
{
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
