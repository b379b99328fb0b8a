using BsnCloud.Alerting;
using BsnCloud.Alerting.Webhooks;
using BsnCloud.Api.Access;
using BsnCloud.Api.Alerts;
using BsnCloud.Api.Audit;
using BsnCloud.Api.Dashboard;
using BsnCloud.Api.Health;
using BsnCloud.Api.History;
using BsnCloud.Api.Http;
using BsnCloud.Api.Keys;
using BsnCloud.Api.Live;
using BsnCloud.Api.OpenApi;
using BsnCloud.Api.Records;
using BsnCloud.Api.Signals;
using BsnCloud.Api.SignIn;
using BsnCloud.Api.Subjects;
using BsnCloud.Api.Summaries;
using BsnCloud.Api.Training;
using BsnCloud.Api.Users;
using BsnCloud.Api.Wards;
using BsnCloud.Api.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api;

/// <summary>Composes the API. A route is for administrators only, and audited, until it says otherwise.</summary>
public static class ApiSetup
{
    private const int MaxBodyBytes = 1024 * 1024;

    public static IServiceCollection AddBsnApi(this IServiceCollection services, IConfiguration configuration)
    {
        var options = ApiOptions.Read(configuration);
        services.AddSingleton(options);
        services.ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        services.AddProblems();
        services.AddAccess(options, configuration);
        services.AddRateLimits(options);
        services.AddAudit();
        services.AddBsnAlertLifeCycle();
        services.AddLive();
        services.AddSummaries();
        services.AddRecords();
        services.AddWebhooks(configuration);
        services.AddScoped<SubjectEditor>();
        services.AddApiDescription();
        return services;
    }

    public static WebApplication UseBsnApi(this WebApplication app)
    {
        var options = app.Services.GetRequiredService<ApiOptions>();
        app.UseProxyHeaders(options);
        app.UseSecurityHeaders();
        app.UseProblems();
        app.UseApiPage();
        app.UseMiddleware<DashboardPages>();
        app.UseRouting();
        app.UseCookiePolicy();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAudit();
        app.UseAuthorization();
        app.UseForgeryGuard();

        var api = app.MapGroup("/api/v1").WithMetadata(new RequestSizeLimitAttribute(MaxBodyBytes));
        api.MapSession();
        api.MapSetup();
        api.MapWards();
        api.MapUsers();
        api.MapKeys();
        api.MapAudit();
        api.MapStorage();
        api.MapSubjects();
        api.MapDecoders();
        api.MapSignals();
        api.MapAlerts();
        api.MapHistory();
        api.MapSummaries();
        api.MapRecords();
        api.MapWebhooks();
        api.MapTraining();
        app.MapLive();
        app.MapOpenApi().AllowAnonymous();
        return app;
    }
}
