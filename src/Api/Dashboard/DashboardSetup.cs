using BsnCloud.Api.Dashboard;
using Microsoft.AspNetCore.Builder;

namespace BsnCloud.Api;

public static partial class ApiSetup
{
    static partial void UseDashboard(WebApplication app) => app.UseMiddleware<DashboardPages>();
}
