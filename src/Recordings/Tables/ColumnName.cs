using System.Text.RegularExpressions;
using BsnCloud.Domain.Body;

namespace BsnCloud.Recordings;

/// <summary>What the name of one column says, in the words of the recording format and of the vendors' tools.</summary>
internal static partial class ColumnName
{
    /// <summary>The best first, for a file with several columns of time.</summary>
    public static readonly string[] TimeWords =
        ["time", "epoc", "timestamp", "t", "epoch", "datetime", "unixtime", "sampletimefine", "elapsed", "seconds", "date"];

    private static readonly string[] AccelerationWords =
        ["a", "acc", "accel", "acceleration", "accelerometer", "axis", "total", "raw", "calibrated"];

    private static readonly string[] RotationWords = ["g", "gyr", "gyro", "gyroscope", "rotation", "rate"];

    private static readonly string[] NoGravityWords = ["linear", "free", "user", "lin"];

    private static readonly string[] OtherWords =
        ["euler", "quat", "q", "m", "mag", "magnetometer", "magnetic", "gravity", "orientation", "dq", "dv", "velocity"];

    public static bool IsLabel(string name) => name.Equals("label", StringComparison.OrdinalIgnoreCase);

    public static bool IsTime(string name, string timeWord) => AxisOf(name, column: 0) is null && Words(name).Contains(timeWord);

    /// <summary>Null unless the name is <c>rssi:FROM:TO</c>.</summary>
    public static LinkColumn? LinkOf(string name, int column)
    {
        var parts = name.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries);
        return parts is ["rssi", { Length: > 0 } from, { Length: > 0 } to] ? new LinkColumn(from, to, column) : null;
    }

    /// <summary>Null unless the name has an x, y or z.</summary>
    public static AxisColumn? AxisOf(string name, int column)
    {
        var words = Words(name).SelectMany(SplitOffAxis).ToList();
        var axisAt = words.FindLastIndex(word => word is "x" or "y" or "z");
        if (axisAt < 0 || name.Contains(':', StringComparison.Ordinal))
        {
            return null;
        }

        // A short word after the axis is a unit, and a "g" there is no gyroscope.
        var afterAxis = words.Skip(axisAt + 1).Where(word => word.Length > 2);
        List<string> others = [.. words.Take(axisAt), .. afterAxis];
        var quantity = QuantityOf(name, others);
        return new AxisColumn(NodeOf(name, others, quantity), quantity, words[axisAt][0], column);
    }

    private static Quantity QuantityOf(string name, List<string> words)
    {
        if (words.Intersect(NoGravityWords).Any())
        {
            return Quantity.AccelerationWithoutGravity;
        }

        if (words.Intersect(OtherWords).Any())
        {
            return Quantity.Other;
        }

        var isRotation = words.Intersect(RotationWords).Any() || RotationUnit().IsMatch(name);
        return isRotation ? Quantity.Rotation : Quantity.Acceleration;
    }

    private static string NodeOf(string name, List<string> words, Quantity quantity)
    {
        var node = string.Join('_', words.Where(word => !NamesQuantity(word)));
        var isUsed = quantity is Quantity.Acceleration or Quantity.Rotation;
        var isOwnId = node.Length > 0 && Placement.SiteOf(node) is null;

        // An id that is no placement is kept as it was typed, because the subject's set-up maps it by that name.
        var typed = PlainColumn().Match(name);
        return isUsed && isOwnId && typed.Success ? typed.Groups[1].Value : node;
    }

    private static bool NamesQuantity(string word) =>
        AccelerationWords.Contains(word) || RotationWords.Contains(word) || NoGravityWords.Contains(word);

    /// <summary>In lower case, without what stands in brackets.</summary>
    private static List<string> Words(string name)
    {
        var bare = Brackets().Replace(name, " ");
        return [.. Word().Matches(bare).Select(word => word.Value.ToLowerInvariant())];
    }

    /// <summary><c>accx</c> is two words.</summary>
    private static string[] SplitOffAxis(string word)
    {
        var glued = GluedAxis().Match(word);
        return glued.Success ? [glued.Groups[1].Value, glued.Groups[2].Value] : [word];
    }

    [GeneratedRegex(@"[\(\[].*?[\)\]]")]
    private static partial Regex Brackets();

    /// <summary>A run of capitals, or a word of camel case.</summary>
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(a|g|m|q|acc|accel|gyr|gyro|mag)([xyz])$")]
    private static partial Regex GluedAxis();

    [GeneratedRegex(@"(deg|°|rad)\s*/\s*s|dps", RegexOptions.IgnoreCase)]
    private static partial Regex RotationUnit();

    /// <summary>The recording format's <c>NODE_x</c> or <c>NODE_gx</c>.</summary>
    [GeneratedRegex(@"^(.+)_g?[xyz]$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainColumn();
}
