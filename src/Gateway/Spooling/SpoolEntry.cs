using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Spooling;

/// <summary>Where one frame lies on disk.</summary>
/// <param name="ArrivedAt">Means nothing for a frame of an earlier run, which starts in the backlog.</param>
internal sealed record SpoolEntry(Segment Segment, int Offset, int Length, ElapsedTime ArrivedAt)
{
    private bool isAcknowledged;

    public bool IsWaiting => !isAcknowledged && !Segment.IsDeleted;

    public void Acknowledge()
    {
        if (IsWaiting)
        {
            isAcknowledged = true;
            Segment.Acknowledge(this);
        }
    }
}
