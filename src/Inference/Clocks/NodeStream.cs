using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Follows one node's unbroken run of signal. Once the run has kept the pace of real time, a piece that does not join on is held
/// for a moment. What comes next shows what it is: the run going on under other dates, late signal, or a rival stream.
/// </summary>
internal sealed partial class NodeStream(string node, TimeSpan offset)
{
    private static readonly TimeSpan LiveAfter = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(2.5);

    /// <summary>A plain gap is held only for as long as a burst takes to arrive. The sequencer waits for it to be filled.</summary>
    private static readonly TimeSpan HoldAfterGap = TimeSpan.FromSeconds(0.8);

    /// <summary>How far signal may seem to be ahead of real time, through jitter alone.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2);

    /// <summary>A few frames that happen to be equally delayed must not make the next, prompt one seem to come from the future.</summary>
    private static readonly TimeSpan SlowerAfter = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(8);

    private readonly HeldPieces held = [];
    private readonly Marks marks = new();
    private readonly Pace pace = new();
    private readonly Rivals rivals = [];
    private readonly Run run = new();
    private bool hasGrown;

    public string Node => node;

    /// <summary>Added to the device's dates to give the recognizer's time.</summary>
    public TimeSpan Offset { get; private set; } = offset;

    /// <summary>How far the recognizer's time of the newest signal lies behind its arrival. Null until the run has been live.</summary>
    public TimeSpan? LiveLag { get; private set; }

    /// <summary>When the run last grew.</summary>
    public ReceivedTime HeardAt { get; private set; }

    /// <summary>The end of the run, in the recognizer's time.</summary>
    public MeasuredTime Until => run.To + Offset;

    public bool IsHolding => held.Count > 0;

    public bool HasAnotherSensor => rivals.Exists(rival => rival.IsAnotherSensor);

    /// <summary>Whether the journal holds signal of this node that overlaps, or whose dates step.</summary>
    public bool WasDisturbed { get; private set; }

    public bool IsSteadyFor(TimeSpan duration) => pace.IsSteadyFor(duration);

    /// <summary>Whether the piece can go on at once, with the present offset.</summary>
    public bool Passes(Piece piece) => LiveLag is null || (held.Count == 0 && run.IsContinuedBy(piece));

    /// <summary>Takes note of signal that <see cref="Passes"/>.</summary>
    public void Pass(NodeSignal signal, Piece piece)
    {
        if (!run.Touches(piece))
        {
            var runGoesOn = (piece.ReceivedAt - HeardAt).Duration() < Hold;
            if (runGoesOn && piece.Start < run.To)
            {
                return;
            }

            marks.Clear();
            run.Restart(piece.Start);
        }

        Grow(signal, piece, piece.ReceivedAt);
    }

    /// <param name="piece">It holds this node alone.</param>
    public void Take(Piece piece, List<Placed> placed)
    {
        if (LiveLag is null)
        {
            Pass(piece.Frame.Nodes[0], piece);
            placed.Add(piece.PlacedAt(Offset));
        }
        else if (run.IsContinuedBy(piece) && !CatchesUpAfterAStep(piece))
        {
            Accept(piece, placed);
            SortOutHeld(placed);
        }
        else if (!piece.IsRefused && run.HasHoleFor(piece))
        {
            placed.Add(piece.PlacedAt(Offset));
        }
        else if (!IsRepeated(piece))
        {
            held.Add(piece);
        }
    }

    /// <summary>At the end of each arrival, and as time passes: notes the pace, and decides on what has been held long enough.</summary>
    public void Settle(ReceivedTime now, List<Placed> placed)
    {
        if (held.Count > 0 && IsHoldOver(now))
        {
            Decide(placed);
        }

        if (hasGrown)
        {
            hasGrown = false;
            pace.Note(run.To, HeardAt);
            var lag = pace.Lag - Offset;
            if (pace.IsSteadyFor(lag > LiveLag ? SlowerAfter : LiveAfter))
            {
                LiveLag = lag;
            }
        }

        rivals.ForgetGone(now);
    }

    /// <summary>Puts the rest of the run that much later in the recognizer's time.</summary>
    public void Move(TimeSpan by)
    {
        Offset += by;
        LiveLag -= by;
        WasDisturbed = true;
    }

    /// <summary>The run has outrun real time, so it was a backlog after all.</summary>
    public void DoubtPace(List<Placed> placed)
    {
        ReleaseAsDated(placed);
        LiveLag = null;
        pace.Restart();
    }

    /// <summary>How much signal can have been measured between the end of the run and that moment.</summary>
    private TimeSpan RoomAt(ReceivedTime receivedAt) => receivedAt.AsMeasured() - LiveLag.GetValueOrDefault() - Until;

    private bool IsFromTheFuture(Piece piece) => piece.End - run.To > RoomAt(piece.ReceivedAt) + Slack;

    /// <summary>Signal that the run holds already, cut at other boundaries.</summary>
    private bool IsRepeated(Piece piece)
    {
        var isCovered = run.HoldsStartOf(piece) && piece.End <= run.To + Run.Tolerance;
        return (isCovered && marks.Compare(piece.Frame) == Likeness.Same) || (piece.IsRefused && held.Include(piece));
    }

    /// <summary>After a step back, the new dates reach the end of the old run. Then there has been time for all that is held.</summary>
    private bool CatchesUpAfterAStep(Piece piece) =>
        held.AreContinuedBy(piece) && RoomAt(piece.ReceivedAt) >= (held.Duration * 0.6) + piece.Duration && AreHeldNew();

    private bool AreHeldNew() => held.Exists(piece => piece.IsRefused || marks.Compare(piece.Frame) == Likeness.Different);

    private void Grow(NodeSignal signal, Piece piece, ReceivedTime receivedAt)
    {
        run.Grow(piece.Frame.TimeOf(signal.SampleCount), piece.GatewayId);
        HeardAt = receivedAt;
        hasGrown = true;
        marks.Add(signal, piece.Start);
        rivals.NoteOwn(signal, run.To - piece.Start);
    }

    private void Accept(Piece piece, List<Placed> placed)
    {
        var receivedAt = piece.ReceivedAt > HeardAt || held.Count == 0 ? piece.ReceivedAt : HeardAt;
        Grow(piece.Frame.Nodes[0], piece, receivedAt);
        placed.Add(piece.PlacedAt(Offset));
    }

    /// <summary>The run has just gone on, so its clock has not stepped.</summary>
    private void SortOutHeld(List<Placed> placed)
    {
        var isTrickle = held.Duration <= Hold + Slack;
        var sorted = held.OrderBy(piece => piece.Start).ToList();
        var ahead = new List<Piece>();
        foreach (var piece in sorted)
        {
            var isEcho = isTrickle && piece.End <= run.From && marks.AreEchoedIn(piece.Frame.Nodes[0]);

            // While the run is still catching up, what lies far ahead may be its continuation after a step.
            var isUpToDate = RoomAt(HeardAt) <= Slack;
            if ((IsFromTheFuture(piece) && isUpToDate) || isEcho)
            {
                NoteRival(piece);
            }
            else if (run.IsContinuedBy(piece))
            {
                Accept(piece, placed);
            }
            else if (!run.HasPassed(piece))
            {
                ahead.Add(piece);
            }
            else if (IsRival(piece))
            {
                NoteRival(piece);
            }
            else
            {
                PassAsDated(piece, placed);
            }
        }

        held.RemoveAll(piece => !ahead.Contains(piece));
    }

    /// <summary>It claims time that the run has filled, with other values.</summary>
    private bool IsRival(Piece piece) => run.HoldsStartOf(piece) && marks.Compare(piece.Frame) != Likeness.Same;

    private void NoteRival(Piece piece)
    {
        rivals.Note(piece, marks);
        WasDisturbed = true;
    }

    private bool IsHoldOver(ReceivedTime now)
    {
        var isPlainGap = !held.Exists(piece => run.HasPassed(piece) || IsFromTheFuture(piece));
        var isBacklog = held.Duration > RoomAt(held[^1].ReceivedAt) + Hold + (10 * Slack);
        var wait = isPlainGap ? HoldAfterGap : Hold;

        // Long frames come seldom, and it takes the next one to tell.
        var nextIsDue = held[0].Duration + Run.Tolerance;
        return isBacklog || held.HaveWaited(isPlainGap || wait > nextIsDue ? wait : nextIsDue, now);
    }

    /// <summary>The run has not gone on. If what is held is its continuation, the dates are wrong.</summary>
    private void Decide(List<Placed> placed)
    {
        if (held.Duration > RoomAt(held[^1].ReceivedAt) + (Slack / 2) || held.Contradict())
        {
            held.TakeOutOtherGateways(run.GatewayId).ForEach(piece => SetAsideSecondGateways(piece, placed));
        }

        var room = RoomAt(held[^1].ReceivedAt);
        var missing = room - held.Duration;
        var fitsInRealTime = missing >= -Slack;
        var fillsTheTime = missing <= Slack;
        var isOutOfPlace = held.Exists(piece => run.HasPassed(piece) || IsFromTheFuture(piece));
        var isNewSignal = held.KeepPace || (fillsTheTime && AreHeldNew()) || held.Exists(IsFromTheFuture);
        if (fitsInRealTime && (held.Contradict() || (isOutOfPlace && isNewSignal)))
        {
            Splice(room, placed);
            return;
        }

        var lastArrival = held[^1].ReceivedAt;
        ReleaseAsDated(placed);

        // Signal keeps coming and none of it continues the run. Start over, so that whatever keeps the pace is followed.
        if (lastArrival - HeardAt > GiveUpAfter)
        {
            DoubtPace(placed);
        }
    }

    /// <summary>Within the run it is a rival. Elsewhere it may be the only copy.</summary>
    private void SetAsideSecondGateways(Piece piece, List<Placed> placed)
    {
        NoteRival(piece);
        if (piece.End <= run.From)
        {
            placed.Add(piece.PlacedAt(Offset));
        }
    }

    /// <summary>Lays the held pieces after the run, so that the newest ends at about the time of its arrival.</summary>
    private void Splice(TimeSpan room, List<Placed> placed)
    {
        // Dates that contradict each other give only the order. Otherwise they give the holes too, which stragglers may fill.
        var keepsHoles = !held.Contradict();
        var pieces = held.OrderBy(piece => piece.Start).ToList();
        var span = pieces.Max(piece => piece.End) - pieces[0].Start;
        if (span > room + Slack)
        {
            keepsHoles = false;
            pieces = [.. held];
        }

        var missing = room - (keepsHoles ? span : held.Duration);
        var next = missing > Slack / 2 ? Until + missing : Until;
        marks.Clear();
        for (var i = 0; i < pieces.Count; i++)
        {
            if (i > 0 && keepsHoles)
            {
                run.SkipTo(pieces[i]);
            }
            else
            {
                Offset = next - pieces[i].Start;
                if (i == 0 || !run.Touches(pieces[i]))
                {
                    run.Restart(pieces[i].Start);
                }
            }

            Accept(pieces[i], placed);
            next = Until;
        }

        held.Clear();
        pace.Restart();
        WasDisturbed = true;
    }

    private void ReleaseAsDated(List<Placed> placed)
    {
        foreach (var piece in held.OrderBy(piece => piece.Start))
        {
            PassAsDated(piece, placed);
        }

        held.Clear();
    }

    private void PassAsDated(Piece piece, List<Placed> placed)
    {
        if (piece.End <= run.To)
        {
            placed.Add(piece.PlacedAt(Offset));
            return;
        }

        run.SkipTo(piece);
        Accept(piece, placed);
    }
}
