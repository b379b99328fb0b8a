using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Decoding;

/// <summary>Falls, and getting up after them, from when a recognizer decides them until they are reported.</summary>
internal sealed class FallNews
{
    private readonly List<Item> items = [];

    public void AddFall(int subjectKey, Fall fall) => items.Add(new Fell(subjectKey, fall));

    public void AddGotUp(int subjectKey, MeasuredTime fallAt, MeasuredTime at) => items.Add(new GotUp(subjectKey, fallAt, at));

    /// <summary>Reports them in order, and forgets them.</summary>
    public async ValueTask ReportAsync(IFallReceiver receiver, CancellationToken cancellation)
    {
        foreach (var item in items)
        {
            switch (item)
            {
                case Fell fell:
                    await receiver.ReportFallAsync(fell.SubjectKey, fell.Fall, cancellation);
                    break;
                case GotUp gotUp:
                    await receiver.ReportGotUpAsync(gotUp.SubjectKey, gotUp.FallAt, gotUp.At, cancellation);
                    break;
            }
        }

        items.Clear();
    }

    private abstract record Item;

    private sealed record Fell(int SubjectKey, Fall Fall) : Item;

    private sealed record GotUp(int SubjectKey, MeasuredTime FallAt, MeasuredTime At) : Item;
}
