using BsnCloud.Domain.Alerts;

namespace BsnCloud.Alerting.Rules;

/// <summary>All that the rules may know.</summary>
/// <param name="People">Everybody who has ever sent a frame.</param>
/// <param name="Notices">The alerts about whole gateways that are unresolved, or that a person has lately resolved.</param>
/// <param name="GatewayNames">A key that is revoked or has expired has none.</param>
internal sealed record Facts(
    IReadOnlyList<PersonFacts> People, IReadOnlyList<Alert> Notices, IReadOnlyDictionary<Guid, string> GatewayNames);
