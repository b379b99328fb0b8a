using System.Text.Json;
using System.Text.Json.Nodes;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Formats.Dating;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>A whole payload, or one JSON frame, which may leave its subject and start to the gateway.</summary>
internal sealed class FrameLines(InputSettings input, Inflow inflow, Func<TimeSpan> wallClockStep, Harvest harvest)
{
    private const int MostStreams = 1024;

    private static readonly JsonNodeOptions AnyLetterCase = new() { PropertyNameCaseInsensitive = true };

    private readonly Dictionary<StreamKey, UndatedStream> undatedStreams = [];
    private readonly HashSet<ArrivalDating> inDoubt = [];

    /// <param name="where">The place in the input, for a fault.</param>
    public void Take(ReadOnlySpan<byte> payload, string where, ReceivedTime arrivedAt)
    {
        SettleDue(arrivedAt);
        var lone = CompleteLoneFrame(payload);
        var isUndated = lone is { IsUndated: true };
        foreach (var (frame, error) in FramePayload.Read(lone is null ? payload : lone.Payload))
        {
            if (frame is null)
            {
                harvest.Faults.Add($"{where}: {error}");
            }
            else if (input.Subject is not null && frame.Subject != input.Subject)
            {
                harvest.Faults.Add($"{where}: the frame is for '{frame.Subject}', but this input is for '{input.Subject}'.");
            }
            else if (isUndated)
            {
                TakeUndated(frame, arrivedAt);
            }
            else
            {
                harvest.Frames.Add(WithOwnDate(frame));
            }
        }
    }

    public void Flush()
    {
        foreach (var dating in inDoubt)
        {
            dating.Settle();
        }

        inDoubt.Clear();
    }

    /// <summary>Other devices on the same input keep it from going quiet, so any message ends the wait of one that has stopped.</summary>
    private void SettleDue(ReceivedTime now)
    {
        foreach (var dating in inDoubt)
        {
            dating.SettleIfDue(now);
        }

        inDoubt.RemoveWhere(dating => !dating.IsInDoubt);
    }

    /// <summary>Null for anything but a lone frame. The payload reader then reads or explains it.</summary>
    private LoneFrame? CompleteLoneFrame(ReadOnlySpan<byte> text)
    {
        if (!text.StartsWith((byte)'{'))
        {
            return null;
        }

        try
        {
            if (JsonNode.Parse(text, AnyLetterCase) is not JsonObject frame || frame.ContainsKey("frames"))
            {
                return null;
            }

            var isUndated = frame["start"] is null;
            frame["subject"] ??= input.Subject;
            frame["start"] ??= 0;
            var payload = new JsonObject { ["frames"] = new JsonArray(frame) };
            return new LoneFrame(JsonSerializer.SerializeToUtf8Bytes(payload), isUndated);
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException or InvalidOperationException)
        {
            return null;
        }
    }

    private void TakeUndated(Frame frame, ReceivedTime arrivedAt)
    {
        var stream = StreamOf(frame);
        stream.Add(frame, arrivedAt);
        if (stream.Dating.IsInDoubt)
        {
            inDoubt.Add(stream.Dating);
        }
    }

    private DatedFrame WithOwnDate(Frame frame)
    {
        if (input.LocalClock)
        {
            // The host's wall clock has dated the frame. Without its steps, that is the steady clock.
            return new DatedFrame(frame with { Start = frame.Start - wallClockStep() }, OnOwnClock: true);
        }

        return new DatedFrame(frame, OnOwnClock: false);
    }

    private UndatedStream StreamOf(Frame frame)
    {
        var key = new StreamKey(frame.Subject, frame.Nodes.FirstOrDefault()?.Node);
        if (undatedStreams.TryGetValue(key, out var known))
        {
            return known;
        }

        if (undatedStreams.Count == MostStreams)
        {
            undatedStreams.Clear();
        }

        var stream = new UndatedStream(new ArrivalDating(inflow, harvest));
        undatedStreams[key] = stream;
        return stream;
    }

    private readonly record struct StreamKey(string Subject, string? FirstNode);

    private sealed record LoneFrame(byte[] Payload, bool IsUndated);

    /// <summary>One device's frames without a start, which are taken to follow each other.</summary>
    private sealed class UndatedStream(ArrivalDating dating)
    {
        private double countedMs;

        public ArrivalDating Dating => dating;

        public void Add(Frame frame, ReceivedTime arrivedAt)
        {
            var isFirst = countedMs == 0;
            var counted = frame with { Start = MeasuredTime.Zero.PlusMs((long)Math.Round(countedMs)) };
            countedMs += frame.SampleCount * 1000 / frame.RateHz;
            var delivery = new Delivery(counted.End, arrivedAt);
            if (isFirst)
            {
                dating.Begin(arrivedAt);
            }
            else if (dating.HasPaused(delivery))
            {
                dating.SuspectPause(arrivedAt);
            }

            dating.Observe(delivery);
            dating.Add(counted);
            if (isFirst)
            {
                dating.Settle();
            }
        }
    }
}
