using BsnCloud.Alerting.Webhooks;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Storage;
using BsnCloud.Storage.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Webhooks;

internal static class WebhookRoutes
{
    private const int MaxWebhooks = 20;

    public static void MapWebhooks(this RouteGroupBuilder api)
    {
        var webhooks = api.MapGroup("/webhooks").WithTags("Webhooks");
        webhooks.MapGet("", ListAsync).Named("ListWebhooks", "Webhooks, oldest first, each with its last delivery");
        webhooks.MapPost("", CreateAsync).Named("CreateWebhook", "Send alerts to an address; the signing secret is shown this once");
        webhooks.MapPatch("/{id:guid}", ChangeAsync).Named("ChangeWebhook", "Change a webhook, or switch it on or off");
        webhooks.MapDelete("/{id:guid}", DeleteAsync).Named("DeleteWebhook", "Delete a webhook and its log");
        webhooks.MapPost("/{id:guid}/test", TestAsync).Named("TestWebhook", "Send a test message once, and answer with how it went");
        webhooks.MapGet("/{id:guid}/deliveries", ListDeliveriesAsync).Named("ListDeliveries", "The last 30 days' deliveries, newest first");
    }

    private static async Task<Page<WebhookView>> ListAsync(Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var webhooks = await WebhooksOf(caller, db).OrderBy(webhook => webhook.CreatedAt).ToListAsync(cancellation);
        var views = new List<WebhookView>();
        foreach (var webhook in webhooks)
        {
            views.Add(await ViewAsync(webhook, db, cancellation));
        }

        return new Page<WebhookView>(views, Next: null);
    }

    private static async Task<Created<WebhookView>> CreateAsync(
        WebhookPatch request, Caller caller, BsnDb db, TargetRule targets, TimeProvider clock, CancellationToken cancellation)
    {
        if (await WebhooksOf(caller, db).CountAsync(cancellation) >= MaxWebhooks)
        {
            throw ProblemException.Conflict($"An organization may have at most {MaxWebhooks} webhooks.");
        }

        var now = clock.GetUtcNow();
        var webhook = new Webhook
        {
            OrganizationId = caller.OrganizationId,
            Secret = WebhookSignature.NewSecret(),
            Events = WebhookEvents.All,
            CreatedAt = now,
        };
        request.ApplyTo(webhook, targets, now);
        db.Add(webhook);
        await db.SaveChangesAsync(cancellation);
        caller.Audit(detail: Describe(webhook));
        return TypedResults.Created((string?)null, WebhookView.Of(webhook, null) with { Secret = webhook.Secret });
    }

    private static async Task<WebhookView> ChangeAsync(
        Guid id, WebhookPatch patch, Caller caller, BsnDb db, TargetRule targets, TimeProvider clock, CancellationToken cancellation)
    {
        var webhook = await FindAsync(id, caller, db, cancellation);
        patch.ApplyTo(webhook, targets, clock.GetUtcNow());
        await db.SaveChangesAsync(cancellation);
        caller.Audit(detail: Describe(webhook));
        return await ViewAsync(webhook, db, cancellation);
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var webhook = await FindAsync(id, caller, db, cancellation);
        db.Remove(webhook);
        await db.SaveChangesAsync(cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<DeliveryView> TestAsync(
        Guid id, Caller caller, BsnDb db, WebhookSender sender, TimeProvider clock, CancellationToken cancellation)
    {
        var webhook = await FindAsync(id, caller, db, cancellation);
        var delivery = new WebhookDelivery
        {
            Id = Guid.CreateVersion7(),
            WebhookId = webhook.Id,
            Event = WebhookEvents.Test,
            At = clock.GetUtcNow(),
        };
        db.Add(delivery);
        await sender.AttemptAsync(db, delivery, cancellation);
        return DeliveryView.Of(delivery);
    }

    private static async Task<Page<DeliveryView>> ListDeliveriesAsync(
        Guid id, Caller caller, BsnDb db, [AsParameters] PageQuery page, CancellationToken cancellation)
    {
        var webhook = await FindAsync(id, caller, db, cancellation);
        var deliveries = LogOf(webhook, db);
        if (page.After<TimePosition>() is { } after)
        {
            deliveries = deliveries.Where(delivery => delivery.At <= after.At && (delivery.At < after.At || delivery.Id < after.Id));
        }

        var found = await page.ReadAsync(deliveries, delivery => new TimePosition(delivery.At, delivery.Id), cancellation);
        return found.Select(DeliveryView.Of);
    }

    private static IQueryable<Webhook> WebhooksOf(Caller caller, BsnDb db) =>
        db.Set<Webhook>().Where(webhook => webhook.OrganizationId == caller.OrganizationId);

    private static IQueryable<WebhookDelivery> LogOf(Webhook webhook, BsnDb db) => db.Set<WebhookDelivery>().AsNoTracking()
        .Where(delivery => delivery.WebhookId == webhook.Id)
        .OrderByDescending(delivery => delivery.At)
        .ThenByDescending(delivery => delivery.Id);

    private static async Task<Webhook> FindAsync(Guid id, Caller caller, BsnDb db, CancellationToken cancellation) =>
        await WebhooksOf(caller, db).FirstOrDefaultAsync(webhook => webhook.Id == id, cancellation)
            ?? throw ProblemException.NotFound("webhook");

    private static async Task<WebhookView> ViewAsync(Webhook webhook, BsnDb db, CancellationToken cancellation)
    {
        var last = await LogOf(webhook, db).FirstOrDefaultAsync(cancellation);
        return WebhookView.Of(webhook, last);
    }

    private static string Describe(Webhook webhook)
    {
        // The host alone, because the rest of the address may hold the receiver's token.
        var host = new Uri(webhook.Url).Authority;
        var state = webhook.Enabled ? "on" : "off";
        var names = webhook.IncludeNames ? "with names" : "without names";
        return $"{webhook.Id} to {host}, {state}, {names}";
    }
}
