namespace BsnCloud.Alerting.Webhooks;

/// <summary>The configuration section <c>Webhooks</c>.</summary>
internal sealed class WebhookOptions
{
    /// <summary>Private addresses and networks, separated by commas, that webhooks may reach.</summary>
    public string AllowedNetworks { get; set; } = "";
}
