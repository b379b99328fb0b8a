using BsnCloud.Domain.Body;
using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 26: somebody saves the person's <c>nodes</c> just after the impact.</summary>
internal sealed class NodesChanged(Setting setting) : Fault(setting, Period.Of(setting.Moment + setting.Chance.Seconds(0, 3), Zero))
{
    private bool isSaved;

    public override void Act(Pipeline service, ReceivedTime now)
    {
        if (isSaved || now < Period.From || service.Database.IsDown)
        {
            return;
        }

        NodeSetup[] spelledOut = [.. Resident.Nodes.Select(node => new NodeSetup(node, Placement: node))];
        service.Change(Resident.Subject, subject => subject.Nodes = subject.Nodes.Count > 0 ? [] : spelledOut);
        isSaved = true;
    }
}
