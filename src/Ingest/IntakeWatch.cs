using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Space;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Ingest;

/// <summary>Keeps the proof that frames are taken fresh while none come, and shares it with the other processes.</summary>
internal sealed class IntakeWatch(
    Committer committer, TrialCommit trial, IntakeLog log, SpaceGate space, TimeProvider clock, ILogger<IntakeWatch> logger)
    : Repeater(TimeSpan.FromSeconds(1), clock, logger)
{
    private static readonly TimeSpan TryAfterQuiet = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(10);

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        using var limit = new Deadline(GiveUpAfter, Clock, cancellation);
        if (space.Level == SpaceLevel.Full)
        {
            log.Note(IntakeOutcome.NoSpace);
        }
        else if ((Clock.ReceivedNow() - log.CommittedAt).Duration() >= TryAfterQuiet)
        {
            await TryCommitAsync(limit.Token);
        }

        await log.ShareAsync(limit.Token);
    }

    private async Task TryCommitAsync(CancellationToken cancellation)
    {
        // An empty job shows that the committer's loop turns.
        var turn = await committer.CommitAsync([], isLive: true, holdsLive: false).WaitAsync(cancellation);
        if (turn.IsRefused)
        {
            return;
        }

        try
        {
            await trial.RunAsync(cancellation);
            committer.NoteSuccess();
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            committer.NoteFailure(failure, ofLive: true);
        }
    }
}
