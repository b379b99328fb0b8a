using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>
/// Turns the acceleration in live rows into g. Rows that read like another unit wait for the verdict on it, because seconds at 9.8 g
/// would pass for an impact, and clip a real one.
/// </summary>
internal sealed class RowUnits(ColumnMap map, AccelerationUnit first, bool isGuess, double rateHz, Harvest harvest)
{
    /// <summary>A little more than a verdict takes.</summary>
    private const int LongestWaitSeconds = 5;

    /// <summary>A node that fits no unit keeps no rows waiting until it has read as usual for this long.</summary>
    private const int TrustAfterSeconds = 10;

    private const int WarnEverySeconds = 60;

    private readonly Node[] nodes = Array.ConvertAll(map.Nodes, node => new Node(node.Name, new NodeUnit(first, isGuess, rateHz)));
    private readonly List<Row> rows = [];

    /// <summary>The unit of the rows that come out.</summary>
    public static AccelerationUnit G { get; } = new("g", 1);

    /// <summary>The rows that have been added, unless they have to wait. The caller empties the list.</summary>
    public List<Row> Ready { get; } = [];

    public void Add(Row row)
    {
        rows.Add(row);
        for (var node = 0; node < nodes.Length; node++)
        {
            Take(node, row);
        }

        if (Array.TrueForAll(nodes, node => node.FirstOddRow is null))
        {
            Flush();
        }
    }

    /// <summary>Ends the wait: the rows go in the units that hold now.</summary>
    public void Flush()
    {
        Ready.AddRange(rows);
        rows.Clear();
        foreach (var node in nodes)
        {
            node.FirstOddRow = null;
        }
    }

    private void Take(int index, Row row)
    {
        var node = nodes[index];
        var raw = row.AccelerationOf(index);
        var before = node.Reading.Unit;
        var wasGuess = node.Reading.IsGuess;
        row.ScaleAcceleration(index, 1 / before.OneG);
        if (node.Reading.Add(raw))
        {
            var factor = before.OneG / node.Reading.Unit.OneG;
            for (var i = node.FirstOddRow ?? rows.Count - 1; i < rows.Count; i++)
            {
                rows[i].ScaleAcceleration(index, factor);
            }

            node.FirstOddRow = null;
            node.DistrustedRows = 0;
            TellUnit(node, before, wasGuess);
        }
        else if (NodeUnit.IsMeasured(raw))
        {
            Judge(node, node.Reading.IsUsual(raw));
        }

        if (rows.Count - node.FirstOddRow > LongestWaitSeconds * rateHz)
        {
            node.FirstOddRow = null;
            node.DistrustedRows = TrustAfterSeconds * rateHz;
            node.OddRowsUntilWarning = 0;
        }
    }

    private void Judge(Node node, bool isUsual)
    {
        var isTrusted = node.DistrustedRows <= 0;
        if (isTrusted && !isUsual)
        {
            node.FirstOddRow ??= rows.Count - 1;
        }
        else if (isTrusted && !node.Reading.IsInDoubt)
        {
            node.FirstOddRow = null;
        }
        else if (!isTrusted && isUsual)
        {
            node.DistrustedRows--;
        }
        else if (!isTrusted)
        {
            node.DistrustedRows = TrustAfterSeconds * rateHz;
            WarnOfNoUnit(node);
        }
    }

    private void WarnOfNoUnit(Node node)
    {
        node.OddRowsUntilWarning--;
        if (node.OddRowsUntilWarning < 0)
        {
            node.OddRowsUntilWarning = WarnEverySeconds * rateHz;
            harvest.Warnings.Add($"sensor '{node.Name}' does not read 1 g at rest in any known unit. Check it, or give the unit with --unit.");
        }
    }

    private void TellUnit(Node node, AccelerationUnit before, bool wasGuess)
    {
        var unit = node.Reading.Unit;
        if (unit.OneG != before.OneG)
        {
            harvest.Warnings.Add($"the unit of sensor '{node.Name}' is {unit.Name}, not {before.Name}. Its samples are corrected.");
        }
        else if (wasGuess)
        {
            harvest.Notes.Add($"the unit of sensor '{node.Name}' is {unit.Name}");
        }
    }

    private sealed class Node(string name, NodeUnit reading)
    {
        public string Name => name;

        public NodeUnit Reading => reading;

        /// <summary>Where among the waiting rows this node began to read like another unit. Null when it keeps none waiting.</summary>
        public int? FirstOddRow { get; set; }

        /// <summary>How many usual rows must still come before it may keep rows waiting.</summary>
        public double DistrustedRows { get; set; }

        public double OddRowsUntilWarning { get; set; }
    }
}
