using System.Reflection;
using Microsoft.AspNetCore.StaticFiles;

namespace Radio.Host.Dashboard;

/// <summary>Serves the files of the page, which are embedded in the executable.</summary>
internal static class DashboardPage
{
    private const string ResourcePrefix = "dashboard/";

    public static void MapDashboard(this IEndpointRouteBuilder routes)
    {
        Assembly assembly = typeof(DashboardPage).Assembly;
        var types = new FileExtensionContentTypeProvider();
        foreach (
            string resource in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        )
        {
            string file = resource[ResourcePrefix.Length..];
            string type = $"{types.Mappings[Path.GetExtension(file)]}; charset=utf-8";
            routes.MapGet(file == "index.html" ? "/" : $"/{file}", context =>
                Respond.Stream(assembly.GetManifestResourceStream(resource)!, type).ExecuteAsync(context)
            );
        }
    }
}
