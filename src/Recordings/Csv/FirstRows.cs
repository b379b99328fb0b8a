using System.Numerics;
using BsnCloud.Domain;

namespace BsnCloud.Recordings.Csv;

/// <summary>The rows in the head of a file, from which its rate and unit are detected.</summary>
/// <param name="Values">Each row's, in the order of <see cref="ColumnMap.ValueColumns"/>.</param>
internal sealed record FirstRows(List<double> Times, List<double[]> Values, bool HasDates)
{
    public static FirstRows Read(string path, TableShape shape, ColumnMap map, RecordingText text)
    {
        using var rows = new RowReader(path, shape, map, new StringReader(WholeRowsOf(text, shape)));
        var times = new List<double>();
        var values = new List<double[]>();
        while (rows.Next())
        {
            if (!rows.IsRepeat)
            {
                times.Add(rows.Time);
                values.Add([.. rows.Values]);
            }
        }

        if (values.Count == 0)
        {
            throw new InputException($"{path} has a header but no samples.");
        }

        return new FirstRows(times, values, rows.HasDates);
    }

    /// <summary>In the file's own unit, without the samples that are missing or all zero.</summary>
    public IEnumerable<Vector3> AccelerationOf(int node)
    {
        var x = 3 * node;
        var samples = Values.Select(row => new Vector3((float)row[x], (float)row[x + 1], (float)row[x + 2]));
        return samples.Where(sample => sample.LengthSquared() is > 0 and < float.PositiveInfinity);
    }

    /// <summary>The head of a longer file ends in the middle of a row.</summary>
    private static string WholeRowsOf(RecordingText text, TableShape shape)
    {
        var rows = text.Head[shape.DataOffset..];
        if (text.IsWhole)
        {
            return rows;
        }

        var lastLineEnd = rows.LastIndexOfAny(['\r', '\n']);
        return rows[..Math.Max(0, lastLineEnd)];
    }
}
