/** Python leaves out the layers that the page holds already. This puts them back. */
import type { HeldLayer, LayersReply, SceneReply } from "../../engine/protocol";

type Layers = { [Name in keyof LayersReply]: Exclude<LayersReply[Name], HeldLayer> };
export type Scene = Omit<SceneReply, "layers"> & { layers: Layers };

export function layersByKey(scene: Scene | null): Map<string, object> {
  const layers = Object.values(scene?.layers ?? {});
  return new Map(layers.flatMap((layer) => (layer ? [[layer.key, layer]] : [])));
}

export function withHeldLayers(reply: SceneReply, held: Map<string, object>): Scene {
  const complete = (layer: LayersReply[keyof LayersReply]): object | null | undefined => {
    if (!layer || !("heldKey" in layer)) return layer;
    const { heldKey, ...changes } = layer;
    // An unchanged layer stays the same object, so that nothing is drawn again.
    return heldKey === layer.key ? held.get(heldKey) : { ...held.get(heldKey), ...changes };
  };
  const names = Object.keys(reply.layers) as (keyof LayersReply)[];
  const layers = Object.fromEntries(names.map((name) => [name, complete(reply.layers[name])]));
  return { ...reply, layers: layers as Layers };
}
