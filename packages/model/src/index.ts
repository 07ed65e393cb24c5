export * from '@cellwright/design';
export * from '@cellwright/floorplan';
export * from '@cellwright/masks';
export * from '@cellwright/place';
