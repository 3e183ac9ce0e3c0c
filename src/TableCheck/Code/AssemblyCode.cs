using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>The code of one assembly. Each method is decoded when first asked for, and once.</summary>
internal sealed class AssemblyCode(AssemblyImage image, CancellationToken cancellation)
{
    private readonly Decoder decoder = new();
    private readonly Dictionary<MethodDef, MethodCode> bodies = [];
    private readonly Dictionary<MethodDef, ValueFlow> flows = [];
    private Dictionary<string, List<MethodDef>>? virtualsByName;

    public AssemblyImage Image => image;

    public CancellationToken Cancellation => cancellation;

    public CallShapes Calls { get; } = new(image.Reader);

    public UsageIndex Usages => field ??= new(image, cancellation);

    public MethodCode Of(MethodDef method)
    {
        if (bodies.TryGetValue(method, out var code))
            return code;
        cancellation.ThrowIfCancellationRequested();
        return bodies[method] = new(method, decoder);
    }

    /// <summary>The method, and if it is virtual, those that may override it or be overridden by it.</summary>
    public List<MethodDef> Relatives(MethodDef method)
    {
        if (!method.IsVirtual)
            return [method];
        if (virtualsByName is null)
        {
            virtualsByName = [];
            foreach (var other in image.Types.SelectMany(type => type.Methods).Where(other => other.IsVirtual))
                virtualsByName.Ensure(SlotName(other)).Add(other);
        }
        return virtualsByName.GetValueOrDefault(SlotName(method)) ?? [method];
    }

    public ValueFlow FlowOf(MethodDef method) => flows.GetValueOrDefault(method) ?? (flows[method] = new(Of(method), Calls));

    private string SlotName(MethodDef method) =>
        method.Name.AfterLast('.') + Calls.Pops(new(0, System.Reflection.Metadata.ILOpCode.Call, method.Token)).Invariant();
}
