using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Follows one node's unbroken run of signal. Once the run has kept the pace of real time, a piece that does not join on is held
/// for a moment. What comes next shows what it is: the run going on under other dates, late signal, or a rival stream.
/// </summary>
internal sealed partial class NodeStream(string node, TimeSpan offset)
{
    /// <summary>Pieces this near each other count as touching.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan LiveAfter = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(2.5);

    /// <summary>A plain gap is held only for as long as a burst takes to arrive. The sequencer waits for it to be filled.</summary>
    private static readonly TimeSpan HoldAfterGap = TimeSpan.FromSeconds(0.8);

    /// <summary>How far signal may seem to be ahead of real time, through jitter alone.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2);

    private readonly HeldPieces held = [];
    private readonly Marks marks = new();
    private readonly Pace pace = new();
    private RivalWatch? rival;

    /// <summary>The run, by the device's dates. It is empty before the first piece.</summary>
    private MeasuredRange run;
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

    public bool HasAnotherSensor => rival?.IsAnotherSensor == true;

    /// <summary>Whether the journal holds signal of this node that overlaps, or whose dates step.</summary>
    public bool WasDisturbed { get; private set; }

    public bool IsSteadyFor(TimeSpan duration) => pace.IsSteadyFor(duration);

    /// <summary>Whether signal with this start can go on at once, with the present offset.</summary>
    public bool Passes(MeasuredTime start) => LiveLag is null || (held.Count == 0 && Joins(start));

    /// <summary>Takes note of signal that <see cref="Passes"/>.</summary>
    public void Pass(NodeSignal signal, MeasuredRange time, ReceivedTime receivedAt)
    {
        if (!Joins(time.From))
        {
            var runGoesOn = (receivedAt - HeardAt).Duration() < Hold;
            if (runGoesOn && time.From < run.To)
            {
                return;
            }

            StartRun(time.From);
        }

        Grow(signal, time, receivedAt);
    }

    /// <param name="piece">It holds this node alone.</param>
    public void Take(Piece piece, List<Placed> placed)
    {
        if (LiveLag is null)
        {
            Pass(piece.Frame.Nodes[0], new MeasuredRange(piece.Start, piece.End), piece.ReceivedAt);
            placed.Add(piece.PlacedAt(Offset));
        }
        else if (Joins(piece.Start) && !CatchesUpAfterAStep(piece))
        {
            Accept(piece, placed);
            SortOutHeld(placed);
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
            if (pace.IsSteadyFor(LiveAfter))
            {
                LiveLag = pace.Lag - Offset;
            }
        }

        if (rival?.IsGone(now) == true)
        {
            rival = null;
        }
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

    private bool Joins(MeasuredTime start) => (start - run.To).Duration() <= Tolerance;

    /// <summary>How much signal can have been measured between the end of the run and that moment.</summary>
    private TimeSpan RoomAt(ReceivedTime receivedAt) => receivedAt.AsMeasured() - LiveLag.GetValueOrDefault() - Until;

    private bool IsFromTheFuture(Piece piece) => piece.End - run.To > RoomAt(piece.ReceivedAt) + Slack;

    private bool IsBehindRunsEnd(Piece piece) => piece.Start < run.To - Tolerance;

    private bool IsWithinRun(Piece piece) => IsBehindRunsEnd(piece) && piece.Start >= run.From - Tolerance;

    /// <summary>Signal that the run holds already, cut at other boundaries.</summary>
    private bool IsRepeated(Piece piece)
    {
        var isCovered = IsWithinRun(piece) && piece.End <= run.To + Tolerance;
        return (isCovered && marks.Compare(piece.Frame) == Likeness.Same) || (piece.IsRefused && held.Include(piece));
    }

    /// <summary>After a step back, the new dates reach the end of the old run. Then there has been time for all that is held.</summary>
    private bool CatchesUpAfterAStep(Piece piece) =>
        held.AreContinuedBy(piece) && RoomAt(piece.ReceivedAt) >= (held.Duration * 0.6) + piece.Duration && AreHeldNew();

    private bool AreHeldNew() => held.Exists(piece => piece.IsRefused || marks.Compare(piece.Frame) == Likeness.Different);

    private void StartRun(MeasuredTime start)
    {
        run = new MeasuredRange(start, start);
        marks.Clear();
    }

    private void Grow(NodeSignal signal, MeasuredRange time, ReceivedTime receivedAt)
    {
        run = run with { To = time.To };
        HeardAt = receivedAt;
        hasGrown = true;
        marks.Add(signal, time.From);
        rival?.NoteOwn(signal, receivedAt);
    }

    private void Accept(Piece piece, List<Placed> placed)
    {
        var receivedAt = piece.ReceivedAt > HeardAt || held.Count == 0 ? piece.ReceivedAt : HeardAt;
        Grow(piece.Frame.Nodes[0], new MeasuredRange(piece.Start, piece.End), receivedAt);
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
            if (IsFromTheFuture(piece) || isEcho)
            {
                NoteRival(piece);
            }
            else if (Joins(piece.Start))
            {
                Accept(piece, placed);
            }
            else if (!IsBehindRunsEnd(piece))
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
    private bool IsRival(Piece piece) => piece.IsRefused || (IsWithinRun(piece) && marks.Compare(piece.Frame) != Likeness.Same);

    private void NoteRival(Piece piece)
    {
        rival ??= new RivalWatch(piece.ReceivedAt);
        rival.NoteRival(piece, marks);
        WasDisturbed = true;
    }

    private bool IsHoldOver(ReceivedTime now)
    {
        var isPlainGap = !held.Exists(piece => IsBehindRunsEnd(piece) || IsFromTheFuture(piece));
        var isBacklog = held.Duration > RoomAt(held[^1].ReceivedAt) + Hold + (10 * Slack);
        var wait = isPlainGap ? HoldAfterGap : Hold;

        // Long frames come seldom, and it takes the next one to tell.
        var nextIsDue = held[0].Duration + Tolerance;
        return isBacklog || held.HaveWaited(isPlainGap || wait > nextIsDue ? wait : nextIsDue, now);
    }

    /// <summary>The run has not gone on. If what is held is its continuation, the dates are wrong.</summary>
    private void Decide(List<Placed> placed)
    {
        var room = RoomAt(held[^1].ReceivedAt);
        var missing = room - held.Duration;
        var fitsInRealTime = missing >= -Slack;
        var fillsTheTime = missing <= Slack;
        var isOutOfPlace = held.Exists(piece => IsBehindRunsEnd(piece) || IsFromTheFuture(piece));
        var isNewSignal = held.KeepPace || (fillsTheTime && AreHeldNew()) || held.Exists(IsFromTheFuture);
        if (fitsInRealTime && (held.Contradict() || (isOutOfPlace && isNewSignal)))
        {
            Splice(gap: missing > Slack / 2 ? missing : TimeSpan.Zero, placed);
        }
        else
        {
            ReleaseAsDated(placed);
        }
    }

    /// <summary>Lays the held pieces end to end after the run, in the order of their arrival.</summary>
    private void Splice(TimeSpan gap, List<Placed> placed)
    {
        var next = Until + gap;
        foreach (var piece in held)
        {
            if (!Joins(piece.Start))
            {
                StartRun(piece.Start);
            }

            Offset = next - piece.Start;
            Accept(piece, placed);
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

        if (piece.Start > run.To + Tolerance)
        {
            StartRun(piece.Start);
        }

        Accept(piece, placed);
    }
}
