using BsnCloud.Night.Tests.Checks;
using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests;

/// <summary>One ward and one service on a fake clock. The same seed and options give the same night.</summary>
internal sealed class SimulatedNight : IDisposable
{
    private static readonly TimeSpan Step = FromMilliseconds(500);
    private static readonly TimeSpan WarmUp = FromSeconds(10);

    /// <summary>A round goes on for at least this long after its last fault, for alerts that come late or twice.</summary>
    private static readonly TimeSpan LeastCalm = FromSeconds(45);

    private readonly NightClock clock = new();
    private readonly NothingIsLost ledger = new();
    private readonly NightOptions options;
    private readonly Pipeline service;
    private readonly SimulatedWard ward;
    private readonly RoundPlanner planner;
    private readonly int seed;

    public SimulatedNight(int seed, NightOptions options)
    {
        this.seed = seed;
        this.options = options;
        var chance = new Chance(seed);
        service = new Pipeline(clock, chance.Fork());
        ward = SimulatedWard.Admit(service.Database, clock.GetUtcNow(), chance.Fork());
        planner = new RoundPlanner(ward, options.Kinds, options.MostAtOnce, chance.Fork());
    }

    private ReceivedTime Now => clock.ReceivedNow();

    /// <summary>Ends after the first round that fails, whose remains would be blamed on the faults of the next.</summary>
    public List<RoundReport> Play()
    {
        service.Start();
        var warmUp = new Round(Now, [], Now + WarmUp);
        while (Now < warmUp.CalmFrom)
        {
            TakeStep(warmUp);
        }

        var reports = new List<RoundReport>();
        while (reports.Count < options.Rounds && reports.TrueForAll(report => report.Failures.Count == 0))
        {
            reports.Add(Play(planner.Plan(Now)));
        }

        return reports;
    }

    public void Dispose() => service.Dispose();

    private static Action<Screen>[] ChecksOf(Resident resident, Round round, Verdicts verdicts) =>
    [
        new ProtectedOrTold(resident, round, verdicts).Check,
        new OneAlertAFall(resident, round, verdicts).Check,
        new TrueCauses(resident, round, verdicts).Check,
    ];

    private RoundReport Play(Round round)
    {
        var verdicts = new Verdicts(round);
        var checks = ward.Residents.SelectMany(resident => ChecksOf(resident, round, verdicts)).ToList();
        Screen screen;
        do
        {
            TakeStep(round);
            screen = new Screen(Now, service.Alerts, service.ReadProgress());
            checks.ForEach(check => check(screen));
        }
        while (!IsOver(round, screen));

        ledger.Check(service, Now, verdicts);
        var alerts = service.Alerts.Where(alert => ReceivedTime.From(alert.RaisedAt) > round.Start).ToList();
        foreach (var fault in round.Faults)
        {
            foreach (var complaint in fault.Complaints(round, alerts))
            {
                verdicts.Fail("field case", fault.Resident, Now, complaint);
            }
        }

        foreach (var alert in alerts.Where(alert => alert.State != AlertState.Resolved))
        {
            service.Resolve(alert);
        }

        var falls = ward.Residents.Count(resident => resident.Impact is not null);
        return new RoundReport(seed, new Period(round.Start, Now), round.Faults, falls, verdicts.Failures, alerts, service.Log.Take());
    }

    private bool IsOver(Round round, Screen screen)
    {
        if (Now.UnixMs % MillisecondsPerSecond != 0 || Now < round.CalmFrom + LeastCalm)
        {
            return false;
        }

        var isQuiet = ward.Residents.All(resident => screen.TechnicalAlerts(resident).Count == 0);
        return isQuiet || Now > round.CalmFrom + Round.Recovery;
    }

    private void TakeStep(Round round)
    {
        clock.Advance(Step);
        foreach (var fault in round.Faults)
        {
            fault.Act(service, Now);
        }

        if (Now.UnixMs % MillisecondsPerSecond == 0)
        {
            Measure(round, new Period(Now - FromSeconds(1), Now));
        }

        foreach (var gateway in ward.Gateways)
        {
            gateway.Send(service, Now, NoteAnswer);
        }

        service.TakeTurns();
    }

    private void NoteAnswer(List<Packet> packets, IngestReceipt receipt)
    {
        ledger.Note(packets, receipt);
        foreach (var (index, packet) in packets.Index().Where(sent => sent.Item.Resident.Subject.Id == options.Traced))
        {
            var rejection = receipt.Rejected.FirstOrDefault(rejection => rejection.Index == index);
            Console.WriteLine($"{Now.Text()} {packet} {rejection?.Reason}");
        }
    }

    private void Measure(Round round, Period second)
    {
        foreach (var resident in ward.Residents)
        {
            var faults = round.FaultsOf(resident).ToList();
            var scripted = faults.Select(fault => fault.ActivityAt(second.From)).LastOrDefault(activity => activity is not null);
            List<Packet> packets = [resident.Live(second.From, scripted)];
            foreach (var fault in faults.Where(fault => fault.Period.Overlaps(second)))
            {
                packets = [.. packets.SelectMany(fault.Alter)];
            }

            packets.ForEach(packet => packet.Gateway.Add(packet));
        }
    }
}
