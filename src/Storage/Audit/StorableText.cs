using System.Text;

namespace BsnCloud.Storage.Audit;

/// <summary>Makes a caller's text fit to record. One row that the database refuses would take its whole batch with it.</summary>
public static class StorableText
{
    /// <summary>The first <paramref name="longest"/> characters that are not control characters.</summary>
    public static string Of(string text, int longest)
    {
        var printable = text.EnumerateRunes().Where(rune => !Rune.IsControl(rune));
        return string.Concat(printable.Take(longest));
    }
}
