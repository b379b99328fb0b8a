namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 41: no worker runs for so long that every stored status looks silent, though every frame came.</summary>
internal sealed class WorkerReturnsLate(Setting setting) : KilledWorker(setting, setting.Chance.Seconds(35, 130));
