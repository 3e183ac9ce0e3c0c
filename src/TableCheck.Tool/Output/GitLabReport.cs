using System.Security.Cryptography;
using System.Text;
using TableCheck.Reporting;

namespace TableCheck.Tool.Output;

/// <summary>GitLab's Code Quality report.</summary>
internal static class GitLabReport
{
    public static string Of(Report report, Repository repository)
    {
        Dictionary<string, int> seen = [];
        return Json.Array([.. report.Diagnostics.Select(Issue)]).ToString();

        Json Issue(Diagnostic diagnostic)
        {
            var (finding, path) = (diagnostic.Finding, repository.Relative(diagnostic.Location.File) ?? diagnostic.Location.File);
            // GitLab compares fingerprints between commits, so they leave out lines and counts.
            var identity = $"{finding.Code}|{path}|{finding.Member}";
            var repeat = seen[identity] = seen.GetValueOrDefault(identity) + 1;
            return Json.Object(
                ("description", finding.Message),
                ("check_name", finding.Code),
                ("fingerprint", Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{identity}|{repeat}"))).ToLowerInvariant()),
                ("severity", diagnostic.IsError ? "major" : "minor"),
                ("location", Json.Object(("path", path), ("lines", Json.Object(("begin", Math.Max(1, diagnostic.Location.Line))))))
            );
        }
    }
}
