using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 6: a gateway is offline, and then sends its backlog.</summary>
internal class GatewayOutage(Setting setting, Period period) : Outage(setting, period)
{
    public GatewayOutage(Setting setting)
        : this(setting, setting.Around(setting.Chance.Seconds(5, 150)))
    {
    }

    public override IReadOnlyList<Resident> People => Ward.On(Resident.Gateway);

    public override bool Explains(Alert alert) => alert.Kind == AlertKind.NoData;

    protected override void Begin(Pipeline service) => Resident.Gateway.IsOffline = true;

    protected override void End(Pipeline service) => Resident.Gateway.IsOffline = false;
}
