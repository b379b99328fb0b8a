using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Tilt;

/// <summary>WiMoCA's gateway: each node's tilt code, placed by the body location table, is looked up in the posture table.</summary>
internal sealed class TiltDecoder(TiltTable table) : IPostureDecoder
{
    /// <summary>A table has no probability to offer.</summary>
    public const float Confidence = 0.5f;

    // The body locations, as places in the codes.
    private const int Trunk = 0;
    private const int Thigh = 1;
    private const int Shin = 2;

    private static readonly string[] Needed = ["chest or waist", "thigh", "ankle"];

    private readonly byte[] codes = [NodeSignal.MissingCode, NodeSignal.MissingCode, NodeSignal.MissingCode];
    private readonly TiltAlarmWatch watch = new();

    public IReadOnlyList<string> Missing(BodySignal signal) =>
        [.. Needed.Where((_, location) => codes[location] == NodeSignal.MissingCode)];

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (!signal.HasData)
        {
            return;
        }

        ReadCodes(signal);
        var posture = LookUpPosture();
        var confidence = posture == Posture.Unknown ? 0 : Confidence;
        sink.OnPosture(new LabelledSpan(signal.Covered.From, signal.Covered.To, posture, confidence));
        if (table.Alarm is not { } alarm)
        {
            return;
        }

        var fall = watch.Follow(alarm, posture, signal);
        if (fall is not null)
        {
            sink.OnFall(fall);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(codes);
        watch.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadExactly(codes);
        watch.Restore(reader);
    }

    /// <summary>The code that the node sent, or else the one that its samples give.</summary>
    private static byte CodeOf(BodySignal signal, NodeTrack node)
    {
        var sentCode = signal.CodeAt(node, signal.Covered.To.PlusMs(-1), static sent => sent.TiltCodes);
        if (sentCode != NodeSignal.MissingCode)
        {
            return sentCode;
        }

        if (!node.Acceleration.IsPresent || !node.Orientation.HasUp)
        {
            return NodeSignal.MissingCode;
        }

        var mean = SampleTrack.MeanOf(node.Acceleration.Window(TiltCode.AveragedSamples));
        return TiltCode.Of(node.Orientation.ToBody(mean));
    }

    /// <summary>Of two nodes at one location the first counts, unless the other is on the waist.</summary>
    private void ReadCodes(BodySignal signal)
    {
        Array.Fill(codes, NodeSignal.MissingCode);
        foreach (var node in signal.Nodes)
        {
            if (LocationOf(node) is not { } location)
            {
                continue;
            }

            var code = CodeOf(signal, node);
            var takesPrecedence = codes[location] == NodeSignal.MissingCode || node.Site == Site.Waist;
            if (code != NodeSignal.MissingCode && takesPrecedence)
            {
                codes[location] = code;
            }
        }
    }

    private int? LocationOf(NodeTrack node) => (table.Locations?.GetValueOrDefault(node.Id), node.Site) switch
    {
        ("trunk", _) or (null, Site.Chest or Site.Waist) => Trunk,
        ("thigh", _) or (null, Site.Thigh) => Thigh,
        ("shin", _) or (null, Site.Ankle) => Shin,
        _ => null,
    };

    private string LookUpPosture()
    {
        for (var i = 0; i < table.Postures.Count; i++)
        {
            var row = table.Postures[i];
            if (Fits(row.Trunk, Trunk) && Fits(row.Thigh, Thigh) && Fits(row.Shin, Shin))
            {
                return row.Posture;
            }
        }

        return Posture.Unknown;
    }

    /// <param name="wanted">Null for the table's "don't care".</param>
    private bool Fits(byte? wanted, int location) => wanted is null || wanted == codes[location];
}
