using BsnCloud.Domain.Time;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Alerting.Health;

/// <summary>
/// Says whether a fall now would be alerted. All callers share one question to the database, so the answer is cheap however often it
/// is asked for, and comes in time even while the database hangs.
/// </summary>
public sealed class AlertingProof(IntakeLog intake, WorkerRoster roster, ProgressStore progress, TimeProvider clock)
{
    /// <summary>Just under the period of the hub's heartbeat, so that waiting for the database never costs a beat.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.9);

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(5);

    private readonly Lock turn = new();
    private Question? newest;

    public async Task<AlertingVerdict> CheckAsync(CancellationToken cancellation)
    {
        var question = CurrentQuestion();
        var patienceLeft = question.AskedAt + Patience - clock.ElapsedNow();
        try
        {
            return await question.Answer.WaitAsync(patienceLeft > TimeSpan.Zero ? patienceLeft : TimeSpan.Zero, clock, cancellation);
        }
        catch (TimeoutException)
        {
            return AlertingVerdict.NoDatabase;
        }
    }

    /// <summary>A question that still hangs is not asked a second time.</summary>
    private Question CurrentQuestion()
    {
        lock (turn)
        {
            var now = clock.ElapsedNow();
            if (newest is null || (newest.Answer.IsCompleted && now - newest.AskedAt >= AskAgainAfter))
            {
                // On another thread, because SQLite blocks the one that calls it.
                newest = new Question(now, Task.Run(AskAsync));
            }

            return newest;
        }
    }

    private async Task<AlertingVerdict> AskAsync()
    {
        using var limit = new Deadline(GiveUpAfter, clock, CancellationToken.None);
        try
        {
            var evidence = new AlertingEvidence(
                await intake.ReadAsync(limit.Token), await roster.AliveAsync(limit.Token), await progress.ReadAsync(limit.Token));
            return AlertingVerdict.Of(evidence, clock.ReceivedNow());
        }
        catch (Exception)
        {
            // Whatever went wrong, nothing is proved. The jobs that use the database log why.
            return AlertingVerdict.NoDatabase;
        }
    }

    private sealed record Question(ElapsedTime AskedAt, Task<AlertingVerdict> Answer);
}
