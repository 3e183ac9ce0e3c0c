namespace TableCheck.Findings;

/// <summary>The diagnostic codes. Users' build scripts name them, so none ever changes its meaning.</summary>
internal static class Codes
{
    public const string RowCount = "TBL001";
    public const string Length = "TBL002";
    public const string Hole = "TBL003";
    public const string MissingKey = "TBL004";
    public const string RepeatedKey = "TBL005";
    public const string Order = "TBL006";
    public const string StaleCount = "TBL007";
    public const string FalseAssertion = "TBL008";
    public const string NotFixed = "TBL009";
    public const string Misuse = "TBL010";
    public const string RepeatedValue = "TBL011";
    public const string DifferentValues = "TBL012";
    public const string AlmostLongEnough = "TBL101";
    public const string AlmostFilled = "TBL102";
    public const string AlmostEveryKey = "TBL103";
    public const string PastTheEnd = "TBL104";
    public const string UnannotatedRepeat = "TBL105";
    public const string MisplacedRow = "TBL106";
    public const string MismatchedCast = "TBL107";
    public const string TooManyWarnings = "TBL201";
    public const string LowCoverage = "TBL202";
    public const string BadSetting = "TBL901";
    public const string Unreadable = "TBL902";
    public const string Fault = "TBL903";
}
