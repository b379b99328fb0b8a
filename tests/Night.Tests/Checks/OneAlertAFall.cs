namespace BsnCloud.Night.Tests.Checks;

/// <summary>A fall has one alert, on time, unless a fault hid it and the person was told. No other fall alert is raised.</summary>
internal sealed class OneAlertAFall(Resident resident, Round round, Verdicts verdicts)
{
    private static readonly TimeSpan OnTime = FromSeconds(15);

    /// <summary>After an outage, the time to send a backlog and to repair history with it.</summary>
    private static readonly TimeSpan CatchingUp = FromSeconds(30);

    /// <summary>A fall this soon after an outage may still wait behind what gathered in it.</summary>
    private static readonly TimeSpan Restarting = FromSeconds(5);

    /// <summary>An alert is marked late after a minute. Either mark is right this near to that.</summary>
    private static readonly TimeSpan LateAfter = FromSeconds(60);
    private static readonly TimeSpan LateMargin = FromSeconds(15);

    private bool wasNamedBeforeFall;
    private bool isExcused;

    public void Check(Screen screen)
    {
        var alerts = screen.Alerts
            .Where(alert => alert.Kind == AlertKind.Fall && alert.SubjectKey == resident.Subject.Key)
            .Where(alert => ReceivedTime.From(alert.RaisedAt) > round.Start)
            .ToList();
        var isNamed = screen.TechnicalAlerts(resident).Exists(alert => alert.Kind == AlertKind.SensorFault);
        if (resident.Impact is not { } impact || screen.Now < impact)
        {
            wasNamedBeforeFall = isNamed;
            alerts.ForEach(alert => verdicts.Fail("false fall", resident, screen.Now, $"did not fall: {Screen.Describe(alert)}"));
            return;
        }

        var deadline = Deadline(impact);
        var mayBeHidden = round.FaultsOf(resident).Any(fault => fault.MayHide(SignalOf(impact)));
        var lastChance = mayBeHidden ? deadline - OnTime + resident.AllowedLag : deadline;

        // A fault that is put right once it is seen leaves only a notice. That excuses the falls before it, and none after it.
        var isTold = screen.IsTold(resident) || (isNamed && !wasNamedBeforeFall);
        isExcused = isExcused || (mayBeHidden && isTold && screen.Now <= lastChance);
        if (alerts.Count == 0 && !isExcused && screen.Now > lastChance)
        {
            verdicts.Fail("missed fall", resident, screen.Now, $"fell at {impact.Text()}, and has no alert");
        }

        if (alerts.Count > 1)
        {
            verdicts.Fail("two alerts", resident, screen.Now, $"fell once, at {impact.Text()}");
        }

        if (alerts is [var first, ..])
        {
            CheckMark(first, impact);
        }
    }

    /// <summary>The signal that a fall is decided from.</summary>
    private static Period SignalOf(ReceivedTime impact) => new(impact - FromSeconds(5), impact + FromSeconds(5));

    private void CheckMark(Alert alert, ReceivedTime impact)
    {
        var raisedAt = ReceivedTime.From(alert.RaisedAt);
        var delay = raisedAt - impact;

        // The true age of a backlog is not known when its clock was wrong too.
        var isAgeKnown = !round.FaultsOf(resident).Any(fault => fault is Faults.Clocks.ClockFault);
        var isFresh = delay <= OnTime;
        var isClear = (delay - LateAfter).Duration() > LateMargin && (isAgeKnown || isFresh);
        if (isClear && alert.Late != delay > LateAfter)
        {
            verdicts.Fail("wrong late mark", resident, raisedAt, $"fell at {impact.Text()}: {Screen.Describe(alert)}");
        }
    }

    /// <summary>Each fault that holds the fall's frames back moves it, and may move it into the next.</summary>
    private ReceivedTime Deadline(ReceivedTime impact)
    {
        var waiting = new Period(SignalOf(impact).From, impact + OnTime);
        foreach (var period in round.FaultsOf(resident).Where(fault => fault.Delays).Select(fault => fault.Period).OrderBy(p => p.From))
        {
            var held = period with { Until = period.Until + Restarting };
            if (held.Overlaps(waiting) && period.Until + CatchingUp > waiting.Until)
            {
                waiting = waiting with { Until = period.Until + CatchingUp };
            }
        }

        return waiting.Until;
    }
}
