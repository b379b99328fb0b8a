using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Tilt;

/// <summary>WiMoCA's gateway: each node's tilt code, placed by the body location table, is looked up in the posture table.</summary>
internal sealed class TiltDecoder(TiltTable table) : IPostureDecoder
{
    /// <summary>A table has no probability to offer.</summary>
    private const float Confidence = 0.5f;

    private static readonly string[] Needed = ["chest or waist", "thigh", "ankle"];

    private readonly byte[] codes = [NodeSignal.MissingCode, NodeSignal.MissingCode, NodeSignal.MissingCode];

    /// <summary>When a posture of the alarm's first set was last held, and which; zero once the sequence is broken.</summary>
    private long leftMs;
    private string leftPosture = "";
    private long landedMs;

    public IReadOnlyList<string> Missing(BodySignal signal) =>
        [.. Needed.Where((_, location) => codes[location] == NodeSignal.MissingCode)];

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (!signal.HasData)
        {
            return;
        }

        Array.Fill(codes, NodeSignal.MissingCode);
        foreach (var node in signal.Nodes)
        {
            if (LocationOf(node) is var location and >= 0 && CodeOf(signal, node) is var code and not NodeSignal.MissingCode)
            {
                codes[location] = codes[location] == NodeSignal.MissingCode || node.Site == Site.Waist ? code : codes[location];
            }
        }

        var posture = Posture.Unknown;
        for (var i = table.Postures.Count - 1; i >= 0; i--)
        {
            var row = table.Postures[i];
            posture = (row.Trunk ?? codes[0]) == codes[0] && (row.Thigh ?? codes[1]) == codes[1] && (row.Shin ?? codes[2]) == codes[2]
                ? row.Posture
                : posture;
        }

        sink.OnPosture(new LabelledSpan(signal.Covered.FromMs, signal.Covered.ToMs, posture, posture == Posture.Unknown ? 0 : Confidence));
        if (table.Alarm is { } alarm)
        {
            Follow(alarm, posture, signal, sink);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(codes);
        writer.WriteValues([leftMs, landedMs]);
        writer.Write(leftPosture);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadExactly(codes);
        (leftMs, landedMs, leftPosture) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadString());
    }

    private static byte CodeOf(BodySignal signal, NodeTrack node) =>
        signal.CodeAt(node, signal.Covered.ToMs - 1, static sent => sent.TiltCodes) is var code and not NodeSignal.MissingCode ? code
        : node is { Acceleration.IsPresent: true, Orientation.HasUp: true }
            ? TiltCode.Of(node.Orientation.ToBody(SampleTrack.MeanOf(node.Acceleration.Samples[^TiltCode.AveragedSamples..])))
            : NodeSignal.MissingCode;

    private int LocationOf(NodeTrack node) => (table.Locations?.GetValueOrDefault(node.Id), node.Site) switch
    {
        ("trunk", _) or (null, Site.Chest or Site.Waist) => 0,
        ("thigh", _) or (null, Site.Thigh) => 1,
        ("shin", _) or (null, Site.Ankle) => 2,
        _ => -1,
    };

    private void Follow(TiltAlarm alarm, string posture, BodySignal signal, IRecognitionSink sink)
    {
        if (alarm.From.Contains(posture))
        {
            (leftMs, leftPosture, landedMs) = (signal.EndMs, posture, 0);
        }
        else if (!alarm.To.Contains(posture))
        {
            landedMs = posture == Posture.Unknown ? landedMs : 0;
        }
        else if (landedMs == 0)
        {
            landedMs = leftMs > 0 && signal.StartMs - leftMs <= alarm.WithinSeconds * 1000 ? signal.StartMs : 0;
        }

        if (landedMs > 0 && alarm.To.Contains(posture) && signal.EndMs - landedMs >= alarm.HeldSeconds * 1000)
        {
            sink.OnFall(new Fall(landedMs, signal.ReadUntilMs, null, null, leftPosture, Confidence));
            (leftMs, landedMs) = (0, 0);
        }
    }
}
