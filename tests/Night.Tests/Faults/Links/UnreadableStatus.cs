using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Links;

/// <summary>Field case 39: a person's stored status is damaged. They are silent meanwhile, or the next frame would mend it.</summary>
internal sealed class UnreadableStatus(Setting setting) : Fault(setting, setting.Lasting())
{
    private static readonly TimeSpan LastWriteWithin = FromSeconds(10);

    private readonly string damaged = setting.Chance.Pick("x'ff00'", "substr(status, 1, 5)", "x'01ffffffffffffffffffffff'");
    private readonly bool restartsWorker = setting.Chance.Of(0.5);
    private bool isDone;

    public override string Values => $"status = {damaged}, restart = {restartsWorker}";

    public override Duty Duty => Duty.Tell;

    public override bool Explains(Alert alert) => IsOwnSilence(alert) || Says(alert, alert.Kind, "be read");

    /// <summary>A restart mends the status from the checkpoint. Only the silence is sure to last.</summary>
    public override bool IsToldBy(Alert alert) => IsOwnSilence(alert);

    public override IEnumerable<Packet> Alter(Packet packet) => [];

    public override void Act(Pipeline service, ReceivedTime now)
    {
        if (isDone || now < Period.From + LastWriteWithin)
        {
            return;
        }

        isDone = true;
        service.Database.Damage($"update statuses set status = {damaged} where subject_key = {Resident.Subject.Key}");
        if (restartsWorker && service.TakeWorkerAway() is { } worker)
        {
            worker.Dispose();
            service.StartWorker();
        }
    }
}
