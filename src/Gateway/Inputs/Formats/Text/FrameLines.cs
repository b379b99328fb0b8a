using System.Text.Json;
using System.Text.Json.Nodes;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Inputs.Text;

/// <summary>A whole payload, or one JSON frame, which may leave its subject and start to the gateway.</summary>
internal sealed class FrameLines(InputSettings input, Func<long> systemStepMs, Harvest harvest)
{
    private const int MostStreams = 1024;

    private readonly Dictionary<(string Subject, string? Node), (ArrivalDating Dating, double DeviceMs)> undated = [];

    public void Take(ReadOnlySpan<byte> payload, string where, long nowMs)
    {
        var (completed, isUndated) = Complete(payload);
        foreach (var (frame, error) in FramePayload.Read(completed is null ? payload : completed))
        {
            if (frame is null || (input.Subject is not null && frame.Subject != input.Subject))
            {
                harvest.Faults.Add($"{where}: {error ?? $"the frame is for '{frame!.Subject}', but this input is for '{input.Subject}'."}");
            }
            else
            {
                var startMs = isUndated ? Date(frame, nowMs) : frame.StartMs - (input.LocalClock ? systemStepMs() : 0);
                harvest.Frames.Add((frame with { StartMs = startMs }, isUndated || input.LocalClock));
            }
        }
    }

    /// <summary>A payload made from a lone frame; null for anything else, which the payload reader then reads or explains.</summary>
    private (byte[]? Payload, bool IsUndated) Complete(ReadOnlySpan<byte> text)
    {
        try
        {
            if (text is not [(byte)'{', ..] || JsonNode.Parse(text, new() { PropertyNameCaseInsensitive = true }) is not JsonObject frame
                || frame.ContainsKey("frames"))
            {
                return (null, false);
            }

            frame["subject"] ??= input.Subject;
            var isUndated = frame["start"] is null;
            frame["start"] ??= 0;
            return (JsonSerializer.SerializeToUtf8Bytes(new JsonObject { ["frames"] = new JsonArray(frame) }), isUndated);
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException or InvalidOperationException)
        {
            return (null, false);
        }
    }

    private long Date(Frame frame, long nowMs)
    {
        var stream = (frame.Subject, frame.Nodes.FirstOrDefault()?.Node);
        if (undated.Count == MostStreams && !undated.ContainsKey(stream))
        {
            undated.Clear();
        }

        var (dating, from) = undated.TryGetValue(stream, out var known) ? known : (new ArrivalDating(input.Stdin), 0);
        var to = from + (frame.SampleCount * 1000 / frame.RateHz);
        undated[stream] = (dating, to);
        if (!dating.IsAnchored || dating.HasPaused((long)to, nowMs))
        {
            dating.Anchor((long)from, (long)to, nowMs);
        }

        dating.Observe((long)to, nowMs);
        return dating.Date((long)from, (long)to);
    }
}
